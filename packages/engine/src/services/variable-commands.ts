import { toBytes } from '../config/text.ts';
import { ConfigError } from '../load/arguments.ts';
import { type Feature, Loader, type Site } from '../load/loader.ts';
import { castValue } from '../sample/casts.ts';
import { NO_TRAFFIC } from '../sample/context.ts';
import { compileExpression } from '../sample/expression.ts';
import { compileText } from '../sample/format.ts';
import { typeOf } from '../sample/value.ts';
import { parseVariable, Variables } from '../sample/variables.ts';
import { type Answer, Message, Refusal, type Request, Severity } from './cli/command.ts';

const MISSING_NAME = 'Missing process-wide variable identifier.';

/** 2.6 ends these answers without a line break. */
const failure = (text: string): Message => new Message(text, Severity.Error);

function get({ runtime, args: [name] }: Request): Answer {
  if (!name) throw new Refusal(MISSING_NAME);
  const value = runtime.unit(Variables).findProcessVariable(name)?.get();
  if (value === undefined) throw new Refusal('Variable not found.');
  return new Message(`${name}: type=${typeOf(value)} value=<${castValue(value, 'str')?.replace(/[^ -~]/g, '.')}>`);
}

function assign(name: string, text: string, isFormat: boolean, site: Site): void {
  const { place } = site.runtime.config.global;
  const read = isFormat
    ? compileText({ text, place }, site, 'cli', 'text')
    : compileExpression({ text, place }, site, 'cli');
  const variable = parseVariable({ text: name, place }, site);
  const value = read(NO_TRAFFIC);
  if (value !== undefined) variable.set(NO_TRAFFIC, value);
}

function set({ runtime, state, args: [name, ...words] }: Request): Answer {
  if (!state.experimental) throw new Refusal('This command is restricted to experimental mode only.');
  if (!name) throw new Refusal(MISSING_NAME);
  const text = words[0] === 'fmt' || words[0] === 'expr' ? words[1] : words[0];
  if (!text) throw new Refusal("Missing either 'expr', 'fmt' or expression.");
  if (!name.startsWith('proc.'))
    return failure(`'set var': cannot set variable '${name}', only scope 'proc' is permitted here.`);
  try {
    assign(name, text, words[0] === 'fmt', { runtime, proxy: runtime.global, loader: new Loader(runtime.config, []) });
    return undefined;
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    return failure(toBytes(error.message));
  }
}

export const variableCommands: Feature = {
  keywords: [],
  commands: [
    { name: 'get var', usage: '<name>', help: "show a variable of the scope 'proc'", level: 'operator', run: get },
    {
      name: 'set var',
      usage: '<name> [fmt|expr] {<fmt>|<expr>}',
      help: 'set one, in experimental mode',
      level: 'user',
      run: set,
    },
  ],
};
