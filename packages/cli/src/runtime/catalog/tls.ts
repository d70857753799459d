import type { CommandSpec } from './spec.ts';

const READ = { effect: 'read', level: 'operator' } as const;
const WRITE = { effect: 'write', level: 'admin', success: 'no complaint' } as const;

/** Certificates, CA files and CRL files all change through the same kind of transaction. */
function storeCommands(store: string, noun: string, file: string): CommandSpec[] {
  const row = (verb: string, summary: string, more: Partial<CommandSpec>): CommandSpec => ({
    name: `${verb} ssl ${store}`,
    args: `<${store}>`,
    example: `${verb} ssl ${store} ${file}`,
    summary,
    ...WRITE,
    ...more,
  });
  return [
    row('show', `List the ${noun}s, or describe one`, { ...READ, args: `[<${store}>]` }),
    row('new', `Create an empty ${noun} in memory`, { args: '<file>', success: /^New / }),
    row('set', `Stage new content for a ${noun}`, {
      payload: 'whole',
      secret: true,
      success: /transaction (?:created|updated)/i,
      example: `set ssl ${store} ${file} <<`,
    }),
    row('commit', `Start to use a staged ${noun}`, { success: /Success!\s*$/ }),
    row('abort', `Drop a staged ${noun}`, { success: /^Transaction aborted/ }),
    row('del', `Remove an unused ${noun} from memory`, {
      success: /deleted!\s*$/,
      consequence: ([name]) => `remove ${noun} ${name ?? ''}`,
    }),
  ];
}

export const TLS_COMMANDS: CommandSpec[] = [
  ...storeCommands('cert', 'certificate', 'site.pem'),
  ...storeCommands('ca-file', 'CA file', 'ca.pem'),
  ...storeCommands('crl-file', 'CRL file', 'crl.pem'),
  {
    name: 'add ssl ca-file',
    args: '<ca-file>',
    ...WRITE,
    since: '2.8',
    payload: 'whole',
    success: /transaction (?:created|updated)/i,
    summary: 'Stage more certificates for a CA file',
    example: 'add ssl ca-file ca.pem <<',
  },
  {
    name: 'dump ssl cert',
    args: '<cert>',
    effect: 'read',
    level: 'admin',
    since: '3.2',
    summary: 'Print a certificate and its key as PEM',
    example: 'dump ssl cert site.pem',
  },
  {
    name: 'show ssl crt-list',
    args: '[-n] [<crt-list>]',
    ...READ,
    level: 'admin',
    summary: 'List the certificate lists, or the lines of one',
  },
  {
    name: 'add ssl crt-list',
    args: '<crt-list> [<cert>]',
    ...WRITE,
    payload: 'whole',
    success: /Success!\s*$/,
    summary: 'Add a certificate to a list',
    example: 'add ssl crt-list sites.list site.pem',
  },
  {
    name: 'del ssl crt-list',
    args: '<crt-list> <cert>',
    ...WRITE,
    success: /deleted/,
    summary: 'Remove a certificate from a list',
    example: 'del ssl crt-list sites.list site.pem',
    consequence: ([list, file]) => `stop serving ${file} from ${list}`,
  },
  {
    name: 'show ssl sni',
    args: '[-f <frontend>] [-A]',
    ...READ,
    since: '3.2',
    summary: 'List the server names that each frontend serves',
  },
  { name: 'show ssl providers', effect: 'read', summary: "List OpenSSL's providers" },
  {
    name: 'show ssl ocsp-response',
    args: '[text|base64] [<id>]',
    effect: 'read',
    summary: 'List the OCSP responses, or describe one',
  },
  {
    name: 'set ssl ocsp-response',
    args: '[<base64>]',
    ...WRITE,
    payload: 'whole',
    success: /^OCSP Response updated/,
    summary: 'Replace an OCSP response',
    example: 'set ssl ocsp-response <<',
  },
  {
    name: 'update ssl ocsp-response',
    args: '<cert>',
    ...WRITE,
    since: '2.8',
    summary: "Fetch a certificate's OCSP response now",
    example: 'update ssl ocsp-response site.pem',
  },
  { name: 'show ssl ocsp-updates', effect: 'read', since: '2.8', summary: 'Show the schedule of OCSP updates' },
  {
    name: 'show tls-keys',
    args: '[<id>]',
    effect: 'read',
    summary: 'List the files of TLS ticket keys, or the keys in one',
  },
  {
    name: 'set ssl tls-key',
    args: '<id> <secret>',
    ...WRITE,
    secret: true,
    success: /^TLS ticket key updated/,
    summary: 'Rotate in the next TLS ticket key',
    example: 'set ssl tls-key tickets.keys BASE64',
  },
  { name: 'show ssl jwt', ...READ, since: '3.4', summary: 'List the certificates that may verify a JWT' },
  {
    name: 'add ssl jwt',
    args: '<cert>',
    ...WRITE,
    since: '3.4',
    summary: 'Let a certificate verify JWTs',
    example: 'add ssl jwt issuer.pem',
  },
  {
    name: 'del ssl jwt',
    args: '<cert>',
    ...WRITE,
    since: '3.4',
    summary: 'Stop a certificate from verifying JWTs',
    example: 'del ssl jwt issuer.pem',
    consequence: ([file]) => `reject the tokens that ${file ?? ''} verifies`,
  },
  {
    name: 'acme status',
    effect: 'read',
    since: '3.2',
    summary: 'Show the state of the certificates that ACME manages',
  },
  {
    name: 'acme renew',
    args: '<cert>',
    ...WRITE,
    since: '3.2',
    summary: 'Renew a certificate through ACME',
    example: 'acme renew site.pem',
  },
  {
    name: 'acme challenge_ready',
    args: '<cert> domain <name>',
    ...WRITE,
    since: '3.4',
    summary: 'Say that a DNS challenge is in place',
    example: 'acme challenge_ready site.pem domain a.test',
  },
];
