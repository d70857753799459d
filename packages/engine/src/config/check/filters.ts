/** Compression, caches and FastCGI are filters, which HAProxy adds by itself only where their order is plain. */
import type { Section, Setting } from '../model.ts';
import { quoted } from '../text.ts';
import type { Context } from './context.ts';
import { lastOf } from './facts.ts';
import { resolve } from './references.ts';

const BUILT_IN = ['cache', 'compression', 'fcgi-app'];

/** The words of the `filter` line that this one needs, if it needs any. */
function filterOf({ keyword, args }: Setting): string | undefined {
  if (keyword.startsWith('compression ')) return 'compression';
  if (keyword === 'use-fcgi-app') return `fcgi-app ${args[0]?.text}`;
  return keyword.startsWith('http-') && /^cache-(use|store)$/.test(args[0]?.text)
    ? `cache ${args[1]?.text}`
    : undefined;
}

export function checkFilters(context: Context, section: Section): void {
  const lines = section.settings.filter(({ keyword, args }) => keyword === 'filter' && args.length > 0);
  const declared = new Set<string>();
  for (const line of lines) {
    const [{ text: kind }, name] = line.args;
    if (!BUILT_IN.includes(kind)) continue;
    if (name && kind !== 'compression') resolve(context, kind, name);
    const filter = kind === 'compression' ? kind : `${kind} ${name?.text}`;
    if (declared.has(filter))
      context.findings.error('duplicate-name', line, `${quoted(`filter ${filter}`)} stands twice`);
    declared.add(filter);
  }
  // 3.4 has new ways to name and order filters.
  if (lines.length > 0 && !context.isAtLeast('3.4')) checkOrder(context, section, lines, declared);
  checkFastCgi(context, section, lines);
}

function checkOrder({ findings }: Context, section: Section, lines: Setting[], declared: Set<string>): void {
  const hasOthers = lines.some(({ args }) => !BUILT_IN.includes(args[0].text));
  const present = new Set(declared);
  let compression: Setting | undefined;
  for (const setting of section.settings) {
    const kind = setting.keyword === 'filter' ? setting.args[0]?.text : undefined;
    const needed = filterOf(setting);
    // A filter without a line of its own takes the place of the first line that needs it.
    const implied = needed && !present.has(needed) ? needed : undefined;
    if (implied) present.add(implied);
    if (kind === 'compression') compression = setting;
    if (implied && hasOthers) {
      const message = `beside other filters, this needs a line ${quoted(`filter ${implied}`)}`;
      findings.error('missing-setting', setting, message, 'filters run in the order of their lines');
    } else if (compression && (kind === 'cache' || implied?.startsWith('cache '))) {
      findings.error('conflict', setting, 'a cache cannot come after compression', "move 'filter compression' down");
    }
  }
}

function checkFastCgi(context: Context, section: Section, lines: Setting[]): void {
  const { keywords, mode } = context.factsOf(section);
  const use = keywords.get('use-fcgi-app') ?? lines.find(({ args }) => args[0].text === 'fcgi-app');
  const protocol = section.servers
    .map((server) => lastOf(server, 'proto')?.args[0])
    .find((word) => word?.text === 'fcgi');
  if (use && mode === 'tcp') {
    context.findings.error('mode-mismatch', use, 'FastCGI needs a proxy in http mode', "add 'mode http'");
  } else if (use && !protocol && !section.servers.some(({ incomplete }) => incomplete)) {
    context.findings.error('missing-setting', use, 'no server here speaks FastCGI', "add 'proto fcgi' to one");
  } else if (!use && protocol && mode !== 'tcp') {
    context.findings.error(
      'missing-setting',
      protocol,
      'a FastCGI server needs an application',
      "add 'use-fcgi-app NAME'",
    );
  }
}
