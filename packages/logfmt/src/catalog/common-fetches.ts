type Row = readonly [name: string, description: string, example: string | number | boolean];

// biome-ignore format: one row a fetch
const ROWS: readonly Row[] = [
  ['src', 'The address of the client', '192.0.2.10'],
  ['src_port', 'The port of the client', 51234],
  ['dst', 'The address to which the client connected', '198.51.100.1'],
  ['dst_port', 'The port to which the client connected', 443],
  ['fe_name', 'The name of the frontend', 'web'],
  ['be_name', 'The name of the backend', 'app'],
  ['srv_name', 'The name of the server', 'web1'],
  ['hostname', 'The name of the machine that runs HAProxy', 'lb1'],
  ['date', 'The present time, counted from 1970', 1770380054],
  ['uuid', 'A random UUID', '7f9c24e5-2b1a-4c8e-9d3f-5a6b7c8d9e0f'],
  ['unique-id', 'The ID built by `unique-id-format`', '7f9c24e5'],
  ['var', 'The value of a variable', 'value'],
  ['env', 'The value of an environment variable', 'value'],
  ['capture.req.hdr', 'A captured request header, by its slot', 'www.example.com'],
  ['capture.res.hdr', 'A captured response header, by its slot', 'text/html'],
  ['capture.req.method', 'The HTTP method', 'GET'],
  ['capture.req.uri', 'The request URI', '/shop/cart?item=42'],
  ['capture.req.ver', 'The HTTP version of the request', 'HTTP/1.1'],
  ['capture.res.ver', 'The HTTP version of the response', 'HTTP/1.1'],
  ['fc_err', 'The number of the error on the client connection, or 0', 0],
  ['fc_err_str', 'The error on the client connection, in words', 'Success'],
  ['fc_rtt', 'The round-trip time to the client', 12],
  ['ssl_fc', 'Whether the client connection has TLS', true],
  ['ssl_fc_sni', 'The server name that the client asked for in its TLS handshake', 'www.example.com'],
  ['ssl_fc_alpn', 'The protocol agreed in the TLS handshake', 'http/1.1'],
  ['ssl_fc_protocol', 'The TLS version of the client connection', 'TLSv1.3'],
  ['ssl_fc_cipher', 'The TLS cipher of the client connection', 'TLS_AES_256_GCM_SHA384'],
  ['ssl_fc_err', "The TLS library's error on the client connection, or 0", 0],
  ['ssl_fc_is_resumed', 'Whether the TLS session was resumed', false],
  ['ssl_c_err', "The first error in verifying the client's certificate, or 0", 0],
  ['ssl_c_ca_err', "The first error in verifying the issuers of the client's certificate, or 0", 0],
  ['ssl_c_s_dn', "The subject of the client's certificate", '/CN=alice'],
];

/** The fetches that log formats use most, with what `explain` says of each and what a sample line shows. */
export const COMMON_FETCHES: ReadonlyMap<string, { description: string; example: Row[2] }> = new Map(
  ROWS.map(([name, description, example]) => [name, { description, example }]),
);
