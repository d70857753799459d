/** Pieces of syntax that several keywords share. */

export const IF = '[<condition>]';
export const ON_OFF = '(on | off)';
export const TLS_VERSION = '(SSLv3 | TLSv1.0 | TLSv1.1 | TLSv1.2 | TLSv1.3)';

export const LOG = `(global | <target:log-target> {len <length:n80-65535> | format <format:log-wrapping>
  | sample <ranges-and-size:sampling> | profile@3.2 <name:log-profile>} <facility> [<level> [<minlevel:level>]])`;

export const SOURCE = '<address> {usesrc <address:word> | interface <name>}';

const REPLY_PARTS = `content-type <type> | default-errorfiles | errorfile <file> | errorfiles <name:http-errors>
  | file <file> | lf-file <file> | string <text> | lf-string <format> | hdr <name> <format>`;
export const REPLY = `{status <code:n200-599> | ${REPLY_PARTS}}`;
export const DENIAL = `{deny_status <code:n200-599> | status <code:n200-599> | ${REPLY_PARTS}}`;

export const REDIRECT = `{location <format> | prefix <format> | scheme <format> | code (301 | 302 | 303 | 307 | 308)
  | drop-query | append-slash | ignore-empty@2.6 | keep-query@3.2 | set-cookie <cookie> | set-cookie-fmt@3.2 <format>
  | clear-cookie <cookie>} ${IF}`;

export const STICK_TABLE = `{type (ip | ipv6 | integer | string | binary) | len <length:n> | size <size> | expire <time>
  | nopurge | peers <name:peers> | srvkey (name | addr) | store <data-types> | write-to@3.0 <table> | recv-only@3.2
  | brates-factor@3.2 <factor:n>}`;
