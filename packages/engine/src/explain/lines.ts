import type { Acl } from '../config/acl.ts';
import type { BindLine, Config, Setting, Word } from '../config/model.ts';
import { toText } from '../config/text.ts';
import { quoteWord } from '../config/words.ts';
import type { Line } from './explanation.ts';

const spelled = ({ raw, text }: Word): string => raw ?? quoteWord(text);

export function describeLine({ keyword, args, place: { file, line } }: Setting, proxy: { name: string }): Line {
  return { file, line, proxy: toText(proxy.name), rule: toText([keyword, ...args.map(spelled)].join(' ')) };
}

/** With the one option that matters here. */
export function describeBind({ address, place, settings }: BindLine, proxy: { name: string }): Line {
  const ssl = settings.some(({ keyword }) => keyword === 'ssl') ? [{ text: 'ssl', place }] : [];
  return describeLine({ keyword: 'bind', negated: false, args: [address, ...ssl], place }, proxy);
}

const MOST_PATTERNS = 3;

export function describeAcl(acl: string | Acl): string {
  if (typeof acl === 'string') return toText(acl);
  const patterns = [...acl.files.map(({ path }) => `-f ${spelled(path)}`), ...acl.patterns.map(spelled)];
  const shown = patterns.length > MOST_PATTERNS ? [...patterns.slice(0, MOST_PATTERNS), '…'] : patterns;
  const method = acl.method ? ['-m', acl.method.text] : [];
  return toText(['{', spelled(acl.expression), ...method, ...shown, '}'].join(' '));
}

const RULE =
  /^(tcp-request (connection|session|content)|tcp-response content|http-(request|response|after-response)|redirect|use_backend|default_backend|use-server|(force|ignore)-persist|stick .*|monitor-uri|monitor fail|stats http-request|(req|rsp)\w+)$/;

/** Every line that a request can set off. One that several proxies inherit is listed once. */
export function rulesOf({ sections }: Config): Line[] {
  const lines = sections
    .filter(({ kind }) => ['frontend', 'backend', 'listen'].includes(kind))
    .flatMap((section) =>
      section.settings
        .filter(({ keyword }) => RULE.test(keyword))
        .map((setting) => describeLine(setting, setting.inheritedFrom?.name ? setting.inheritedFrom : section)),
    );
  return [...new Map(lines.map((line) => [`${line.file}:${line.line}`, line])).values()];
}
