/** The closed sets of values that arguments take. `name@3.0` is one that came with that release. */

const list = (text: string): readonly string[] => text.trim().split(/\s+/);

export const VALUES: Readonly<Record<string, readonly string[]>> = {
  facility: list(`kern user mail daemon auth syslog lpr news uucp cron auth2 ftp ntp audit alert cron2
    local0 local1 local2 local3 local4 local5 local6 local7`),
  level: list('emerg alert crit err warning notice info debug'),
  'log-wrapping': list('local rfc3164 rfc5424 priority short timed iso raw'),
  compression: list('identity gzip deflate raw-deflate'),
  'error-status': list(`200 400 401 403 404 405 407 408 410 413 414@3.2 421 422 425 429 431@3.2
    500 501 502 503 504`),
  'retry-event': list(`none conn-failure empty-response junk-response response-timeout 0rtt-rejected
    all-retryable-errors 401 403 404 408 421@3.2 425 429@3.2 500 501 502 503 504`),
  filter: list(`cache compression fcgi-app opentracing spoe trace bwlim-in@2.8 bwlim-out@2.8
    comp-req@3.4 comp-res@3.4`),
  'extra-file': list('none all bundle sctl ocsp issuer key'),
  'variable-condition': list('ifexists ifnotexists ifempty ifnotempty ifset ifnotset ifgt iflt'),
  'proxy-v2-option': list('ssl cert-cn ssl-cipher cert-sig cert-key authority crc32c unique-id'),
  'resolve-option': list('allow-dup-ip ignore-weight prevent-dup-ip'),
  service: list('prometheus-exporter'),
  multiplexer: list('h1 h2 fcgi none quic@2.6 spop@3.2 qmux@3.4'),
  'tls-default': list(`force-sslv3 force-tlsv10 force-tlsv11 force-tlsv12 force-tlsv13 no-sslv3 no-tlsv10 no-tlsv11
    no-tlsv12 no-tlsv13 no-tls-tickets prefer-client-ciphers strict-sni@3.2 no-strict-sni@3.2 tls-tickets@3.2
    renegotiate@3.2 no-renegotiate@3.2`),
};

/** What a stick table can store. The arguments are `(period)`, `(count)` or `(count,period)`. */
export const TABLE_DATA = {
  plain: list(`server_id server_key server_name gpt0 gpc0 gpc1 conn_cnt conn_cur sess_cnt http_req_cnt http_err_cnt
    http_fail_cnt bytes_in_cnt bytes_out_cnt glitch_cnt@3.0`),
  withArguments: list(`gpc0_rate gpc1_rate conn_rate sess_rate http_req_rate http_err_rate http_fail_rate bytes_in_rate
    bytes_out_rate gpt@2.6 gpc@2.6 gpc_rate@2.6 glitch_rate@3.0`),
};
