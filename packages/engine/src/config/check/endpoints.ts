import { SERVER } from '../catalog/index.ts';
import { describeOption } from '../describe.ts';
import type { BindLine, Diagnostic, Scope, Section, ServerLine, Setting } from '../model.ts';
import { quoted } from '../text.ts';
import { sliceWord } from '../words.ts';
import { checkAddress } from './addresses.ts';
import { checkAvailability } from './availability.ts';
import type { Context } from './context.ts';
import { checkExpression } from './expressions.ts';
import { isOn, lastOf } from './facts.ts';
import { resolve } from './references.ts';
import { checkValue } from './values.ts';

const MODE_OF_MULTIPLEXER = new Map(Object.entries({ h1: 'http', h2: 'http', fcgi: 'http', none: 'tcp' }));

/** Checks a section's `bind`, `server` and `default-server` lines. */
export function checkEndpoints(context: Context, section: Section): void {
  const seen = new Set<Setting>();
  const checkOptions = (line: 'bind' | 'server', { settings }: Scope): void => {
    for (const setting of settings) {
      if (!seen.has(setting) && !setting.inheritedFrom) checkOption(context, section, line, setting);
      seen.add(setting);
    }
  };
  checkOptions('server', section.defaultServer);
  for (const bind of section.binds) {
    checkOptions('bind', bind);
    checkBind(context, section, bind);
  }
  for (const [index, server] of section.servers.entries()) {
    if (server.place === section.servers[index - 1]?.place) continue;
    checkOptions('server', server);
    checkServer(context, section, server);
  }
}

function checkOption(context: Context, section: Section, line: 'bind' | 'server', setting: Setting): void {
  const { keyword, captures, expressions } = describeOption(setting, line, context.target);
  if (keyword) checkAvailability(context, keyword, setting);
  for (const capture of captures) checkValue(context, setting.keyword, capture);
  for (const expression of expressions) checkExpression(context, section, expression, ['server-source']);
}

function checkBind(context: Context, section: Section, bind: BindLine): void {
  const { findings } = context;
  const addresses = [...bind.address.text.matchAll(/[^,]+/g)].map(({ 0: part, index }) =>
    checkAddress(context, sliceWord(bind.address, index, index + part.length), {
      needsPort: true,
      portZero: context.leniency.bindsToPortZero,
    }),
  );
  const [address] = addresses;
  const id =
    (addresses.length > 1 || (address?.kind === 'ip' && address.port !== address.lastPort)) && lastOf(bind, 'id');
  if (id) findings.error('conflict', id, "'id' needs a line with one address and one port");
  const protocol = lastOf(bind, 'proto');
  if (protocol?.args[0].text === 'fcgi')
    findings.error('bad-argument', protocol, "only a server can have 'proto fcgi'");
  else checkMultiplexer(context, protocol, context.factsOf(section).mode);
  const ssl = lastOf(bind, 'ssl');
  if (!ssl || context.factsOf(section).disabled || bind.incomplete) return;
  checkTlsVersions(context, bind);
  const generates = lastOf(bind, 'generate-certificates');
  if (generates && !lastOf(bind, 'ca-sign-file')) {
    findings.error(
      'missing-setting',
      generates,
      'certificates need an authority to sign them',
      "add 'ca-sign-file FILE'",
    );
  }
  const mayGoWithout = context.isAtLeast('3.0') && lastOf(bind, 'strict-sni');
  if (
    !lastOf(bind, 'crt', 'crt-list', 'default-crt') &&
    !mayGoWithout &&
    !context.factsOf(section).keywords.has('ssl-f-use')
  ) {
    findings.error('missing-setting', ssl, "'ssl' needs a certificate", "add 'crt FILE'");
  }
  const verify = lastOf(bind, 'verify');
  if (verify && verify.args[0].text !== 'none' && !lastOf(bind, 'ca-file', 'ca-verify-file', 'crt-list')) {
    findings.error('missing-setting', verify, "'verify' needs the authorities to trust", "add 'ca-file FILE'");
  }
}

/** For `proto` and `check-proto`. `mode` is that of the traffic or of the checks. */
function checkMultiplexer({ findings }: Context, option: Setting | undefined, mode: string | undefined): void {
  const name = option?.args[0];
  const needed = name && MODE_OF_MULTIPLEXER.get(name.text);
  if (!needed || needed === mode || (mode !== 'tcp' && mode !== 'http')) return;
  const isCheck = option.keyword === 'check-proto';
  const message = `'${option.keyword} ${name.text}' needs ${isCheck ? 'checks' : 'a proxy'} in ${needed} mode`;
  const hint = needed === 'tcp' ? 'leave it out' : `add '${isCheck ? 'option httpchk' : 'mode http'}'`;
  findings.error('mode-mismatch', name, message, hint);
}

/** The names of the versions sort as the versions do. */
function checkTlsVersions({ findings }: Context, line: Scope): void {
  const [least, most] = ['ssl-min-ver', 'ssl-max-ver'].map((option) => lastOf(line, option)?.args[0]);
  if (!least || !most || least.text <= most.text) return;
  findings.error('conflict', most, `no version lies from ${least.text} up to ${most.text}`);
}

function checkServer(context: Context, section: Section, server: ServerLine): void {
  const { mode, disabled, checksNeedNoPort, checksSpeakHttp } = context.factsOf(section);
  if (server.address.text === '') return;
  if (SERVER.get(server.address.text)) {
    // Without a port in the name, a host may really be called so.
    const [severity, hint] = server.name.includes(':')
      ? (['error', 'give the server a name before its address'] as const)
      : (['warning', 'give the address after the name'] as const);
    const message = `${quoted(server.address.text)} is read as the address`;
    context.findings.report(severity, 'bad-address', server.address, message, hint);
    return;
  }
  const datagrams = mode === 'log';
  const address = checkAddress(context, server.address, { onePort: true, datagrams });
  if (disabled || server.incomplete) return;
  const missing = (message: string, hint: string, severity: Diagnostic['severity'] = 'error'): void =>
    context.findings.report(severity, 'missing-setting', server, `server ${quoted(server.name)} ${message}`, hint);

  // A name that starts with `_` is an SRV record, which brings its own port.
  const lacksPort = address?.kind === 'ip' && !address.port && !address.host.startsWith('_');
  const hasCheckPort =
    checksNeedNoPort ||
    lastOf(server, 'port', 'healthcheck') ||
    /:\d+$/.test(lastOf(server, 'addr')?.args[0].text ?? '');
  if (lacksPort && isOn(server, 'check') && !hasCheckPort) {
    // HAProxy minds only if the name resolves when it starts.
    missing(
      'is checked, but has no port',
      "give the address a port, or add 'port N'",
      address.isName ? 'warning' : 'error',
    );
  }
  if (
    isOn(server, 'agent-check') &&
    !lastOf(server, 'agent-port', 'port') &&
    !lastOf(server, 'agent-addr')?.args[0].text.includes(':')
  ) {
    missing('has an agent check without a port', "add 'agent-port N'");
  }
  if (verifiesWithoutAuthority(context, server)) {
    missing('verifies its certificate, but has no authorities to trust', "add 'ca-file FILE' (or '@system-ca')");
  }
  const resolvers = lastOf(server, 'resolvers')?.args[0];
  if (resolvers && resolvers.text !== 'default') resolve(context, 'resolvers', resolvers);
  checkMultiplexer(context, lastOf(server, 'proto'), mode);
  if (isOn(server, 'ssl')) checkTlsVersions(context, server);
  if (isOn(server, 'check') && !lastOf(server, 'healthcheck')) {
    checkMultiplexer(context, lastOf(server, 'check-proto'), checksSpeakHttp ? 'http' : 'tcp');
  }
  const redirect = mode === 'tcp' && section.kind !== 'peers' && lastOf(server, 'redir');
  if (redirect) context.findings.error('mode-mismatch', redirect, "'redir' needs a proxy in http mode");
}

function verifiesWithoutAuthority(context: Context, server: ServerLine): boolean {
  const usesTls = isOn(server, 'ssl') || isOn(server, 'check-ssl');
  const verify = (lastOf(server, 'verify') ?? context.global('ssl-server-verify'))?.args[0];
  return usesTls && verify?.text !== 'none' && !verify?.unset && !lastOf(server, 'ca-file');
}
