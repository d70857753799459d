import { isAtLeast, type Release } from '../syntax/releases.ts';

const CONNECTIONS = '%ac/%fc/%bc/%sc/%rc %sq/%bq';
const HTTP = `%ci:%cp [%tr] %ft %b/%s %TR/%Tw/%Tc/%Tr/%Ta %ST %B %CC %CS %tsc ${CONNECTIONS} %hr %hs %{+Q}r`;
const TLS_ERRORS = '%[fc_err]/%[ssl_fc_err,hex]/%[ssl_c_err]/%[ssl_c_ca_err]/%[ssl_fc_is_resumed]';

/** What `option tcplog`, `option httplog`, `option httpslog`, `option httplog clf` and `option tcplog clf` stand for. */
export const STANDARD_FORMATS = {
  tcp: `%ci:%cp [%t] %ft %b/%s %Tw/%Tc/%Tt %B %ts ${CONNECTIONS}`,
  http: HTTP,
  https: `${HTTP} ${TLS_ERRORS} %[ssl_fc_sni]/%sslv/%sslc`,
  clf:
    '%{+Q}o %{-Q}ci - - [%trg] %r %ST %B "" "" %cp %ms %ft %b %s %TR %Tw %Tc %Tr %Ta %tsc ' +
    '%ac %fc %bc %sc %rc %sq %bq %CC %CS %hrl %hsl',
  tcpClf:
    '%{+Q}o %{-Q}ci - - [%T] "TCP " 000 %B "" "" %cp %ms %ft %b %s %Th %Tw %Tc %Tt %U %ts-- ' +
    '%ac %fc %bc %sc %rc %sq %bq "" "" ',
} as const;

export type StandardFormatName = keyof typeof STANDARD_FORMATS;

export const FORMAT_VARIABLES: readonly { name: string; format: StandardFormatName; since: Release }[] = [
  { name: 'HAPROXY_TCP_LOG_FMT', format: 'tcp', since: '2.8' },
  { name: 'HAPROXY_HTTP_LOG_FMT', format: 'http', since: '2.8' },
  { name: 'HAPROXY_HTTPS_LOG_FMT', format: 'https', since: '2.8' },
  { name: 'HAPROXY_HTTP_CLF_LOG_FMT', format: 'clf', since: '3.2' },
  { name: 'HAPROXY_TCP_CLF_LOG_FMT', format: 'tcpClf', since: '3.2' },
];

/** The environment variables through which a release offers its standard formats to a config. */
export function formatVariables(release: Release): Record<string, string> {
  const offered = FORMAT_VARIABLES.filter(({ since }) => isAtLeast(release, since));
  return Object.fromEntries(offered.map(({ name, format }) => [name, STANDARD_FORMATS[format]]));
}
