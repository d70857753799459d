import type { Arguments } from '../load/arguments.ts';
import { each, type Field, keywordTable, last, meaningless } from '../load/keywords.ts';
import type { Feature, Site } from '../load/loader.ts';
import { NO_TRAFFIC } from './context.ts';
import { compileExpression } from './expression.ts';
import { compileText } from './format.ts';
import { parseVariable, Variables } from './variables.ts';

function setAtStart(args: Arguments, site: Site): void {
  const { text, place } = args.word("a variable's name");
  const [name, ...conditions] = text.split(',');
  if (!name.startsWith('proc.')) args.fail("only 'proc.' variables can be set in 'global'");
  const variable = parseVariable({ text: name, place }, site, conditions);
  const source = args.word('a value');
  const read =
    args.setting.keyword === 'set-var'
      ? compileExpression(source, site, 'config')
      : compileText(source, site, 'config', 'text');
  // A thread that starts later must not undo what traffic has set since.
  const value = site.runtime.isMainThread ? read(NO_TRAFFIC) : undefined;
  if (value !== undefined) variable.set(NO_TRAFFIC, value);
}

const KEYWORDS = keywordTable('global', { assignments: each(['set-var', 'set-var-fmt'], setAtStart) });

const limit = (scope: string): Field<number> => last(`tune.vars.${scope}-max-size`, (args) => args.integer(), 0);

const LIMITS = keywordTable('global', {
  sess: limit('sess'),
  txn: limit('txn'),
  reqres: limit('reqres'),
  check: limit('check'),
});

/** These cap a pool for all clients together, and the engine has none: variables live on the heap. */
const KNOBS = meaningless('global', ['tune.vars.global-max-size', 'tune.vars.proc-max-size']);

export const variableFeature: Feature = {
  keywords: [KEYWORDS, LIMITS, KNOBS],
  configure(site) {
    const { global } = site.runtime.config;
    site.runtime.unit(Variables).limits = LIMITS.read(global, site);
    KNOBS.read(global, site);
    KEYWORDS.read(global, site);
  },
};
