// The actions that remember something: in a variable, a capture, a stick table or a map.
import { quoted } from '../../config/text.ts';
import { CaptureSlots, capture } from '../../sample/captures.ts';
import type { Reader } from '../../sample/context.ts';
import { compileKey } from '../../sample/expression.ts';
import { low32 } from '../../sample/integers.ts';
import { PatternRegistry } from '../../sample/pattern/registry.ts';
import { incrementer } from '../../sample/table-data.ts';
import { findTable } from '../../sample/tables.ts';
import type { Integer, Value } from '../../sample/value.ts';
import { parseVariable, type Variable } from '../../sample/variables.ts';
import { elementName } from '../../state/stick-table/data-types.ts';
import { findTracker, startTracking, TRACKER_COUNT } from '../../state/stick-table/tracking.ts';
import type { Stream } from '../../stream/stream.ts';
import {
  type Action,
  AFTER_RESPONSE,
  action,
  BEFORE_REPLY,
  CONTENT,
  EVERYWHERE,
  type Perform,
  REQUEST,
  RESPONSE,
  type RuleLine,
  streamAction,
  TCP_REQUEST,
} from '../action.ts';
import { waitIfStarved } from '../rule.ts';

const WITH_PARAMETERS = { parameters: true };
const MAX_ELEMENT = 99;

function variableOf({ parameters: [name = '', ...conditions], args, site }: RuleLine): Variable {
  return parseVariable({ text: name, place: args.place }, site, conditions);
}

function assignment(variable: Variable, read: Reader<Value>): Perform {
  return (context) => {
    const value = read(context);
    if (value !== undefined) variable.set(context, value);
  };
}

function compileCapture(line: RuleLine): Perform<Stream> {
  const { args, site, direction, ruleSet } = line;
  const read = line.expression('str');
  const declares = args.oneOf(ruleSet === CONTENT ? ['len'] : ruleSet === REQUEST ? ['len', 'id'] : ['id']) === 'len';
  const stated = args.integer();
  const slots = site.proxy.unit(CaptureSlots);
  if (declares && !site.proxy.isFrontend) args.fail("only a frontend can declare a capture's slot");
  if (!declares && site.proxy.isFrontend && stated >= slots.lengths[direction].length) {
    args.fail(`there is no capture slot ${stated}`, `add 'declare capture ${direction} len 64'`);
  }
  const slot = declares ? slots.slotOf(args.setting) : stated;
  return (stream) => {
    const text = read(stream);
    return text === undefined ? waitIfStarved() : capture(stream, direction, slot, text);
  };
}

function tracking(counter: number): Action {
  return action(`track-sc${counter}`, [...TCP_REQUEST, REQUEST, RESPONSE], ({ args, site, phase }) => {
    const word = args.word('a sample expression');
    const table = findTable(args.accept('table') ? args.text("a table's name") : undefined, site, args.place);
    const readKey = compileKey(word, site, phase, table);
    return (context) => {
      if (findTracker(context, counter)) return undefined;
      const key = readKey(context);
      return key === undefined ? waitIfStarved() : startTracking(context, counter, table, key);
    };
  });
}

function numberParameter({ parameters, args }: RuleLine, position: number, max: number): number {
  const text = parameters[position] ?? '0';
  return /^\d+$/.test(text) && Number(text) <= max
    ? Number(text)
    : args.fail(`${quoted(text)} is not a number from 0 to ${max}`);
}

/** `(counter)`, or for an array `(index,counter)`. `columnOf` names a data type's column, or that of its element. */
function trackedData(line: RuleLine, isArray: boolean): { counter: number; columnOf(type: string): string } {
  const index = isArray ? numberParameter(line, 0, MAX_ELEMENT) : 0;
  const counter = numberParameter(line, isArray ? 1 : 0, TRACKER_COUNT - 1);
  return { counter, columnOf: (type) => (isArray ? elementName(type, index) : type) };
}

function incrementing(type: 'gpc' | 'gpc0' | 'gpc1'): Action {
  const compile = (line: RuleLine): Perform => {
    const { counter, columnOf } = trackedData(line, type === 'gpc');
    const increment = incrementer(columnOf(type), columnOf(`${type}_rate`));
    return (context) => {
      const tracker = findTracker(context, counter);
      if (tracker) increment(tracker.table, tracker.slot);
    };
  };
  return action(`sc-inc-${type}`, BEFORE_REPLY, compile, WITH_PARAMETERS);
}

function tagging(type: 'gpt' | 'gpt0'): Action {
  const compile = (line: RuleLine): Perform => {
    const { counter, columnOf } = trackedData(line, type === 'gpt');
    const name = columnOf(type);
    const fixed = /^\d+$/.test(line.args.peek() ?? '') ? line.args.integer(0, 2 ** 32 - 1) : undefined;
    const read: Reader<Integer> = fixed === undefined ? line.expression('sint') : () => fixed;
    return (context) => {
      const tracker = findTracker(context, counter);
      const column = tracker?.table.layout.column(name);
      const value = column && read(context);
      if (tracker && column && value !== undefined) tracker.table.write(tracker.slot, column, low32(value));
    };
  };
  return action(`sc-set-${type}`, BEFORE_REPLY, compile, WITH_PARAMETERS);
}

function listChange(name: string, change: 'put' | 'delete'): Action {
  const compile = (line: RuleLine): Perform => {
    const { loader, runtime } = line.site;
    const [file, place] = [line.parameters.join(','), line.args.place];
    const registry = runtime.unit(PatternRegistry);
    const [writeKey, writeValue] = [line.format(), name === 'set-map' ? line.format() : undefined];
    loader.defer(() => {
      if (!registry.find(file)) loader.warn(place, `'${name}' does nothing: no map or ACL loads ${quoted(file)}`);
    });
    return (context) => {
      const list = registry.find(file);
      if (!list) return;
      const key = writeKey(context);
      registry.changeSoon(
        list,
        change === 'put' ? { action: change, key, value: writeValue?.(context) } : { action: change, target: key },
      );
    };
  };
  return action(name, [REQUEST, RESPONSE], compile, WITH_PARAMETERS);
}

export const MEMORY_ACTIONS: Action[] = [
  action('set-var', EVERYWHERE, (line) => assignment(variableOf(line), line.expression('any')), WITH_PARAMETERS),
  action('set-var-fmt', EVERYWHERE, (line) => assignment(variableOf(line), line.format('text')), WITH_PARAMETERS),
  action('unset-var', EVERYWHERE, (line) => variableOf(line).unset, WITH_PARAMETERS),
  streamAction('capture', [CONTENT, REQUEST, RESPONSE, AFTER_RESPONSE], compileCapture),
  ...[0, 1, 2].map(tracking),
  ...(['gpc', 'gpc0', 'gpc1'] as const).map(incrementing),
  ...(['gpt', 'gpt0'] as const).map(tagging),
  listChange('set-map', 'put'),
  listChange('add-acl', 'put'),
  listChange('del-map', 'delete'),
  listChange('del-acl', 'delete'),
];
