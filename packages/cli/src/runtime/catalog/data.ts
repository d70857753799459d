import { aclEntriesView, lookupView, mapEntriesView, patternListsView } from '../replies/patterns.ts';
import { tableEntriesView, tablesView } from '../replies/tables.ts';
import type { CommandSpec } from './spec.ts';

const FILTER = '{<data.type> {eq|ne|lt|le|gt|ge} <number>}...';
/** Entries, or a heading. */
const LISTING = /^(?:0x|# |$)/;

function patternCommands(kind: 'map' | 'acl'): CommandSpec[] {
  const isMap = kind === 'map';
  const [noun, list, key] = isMap ? ['a map', 'hosts.map', 'a.test'] : ['an ACL', 'deny.acl', '192.0.2.7'];
  const named = (args: string[]): string[] => args.filter((word, index) => index > 0 || !word.startsWith('@'));
  return [
    {
      name: `show ${kind}`,
      args: `[[<@version>] <${kind}>]`,
      effect: 'read',
      success: LISTING,
      summary: `List the ${isMap ? 'maps' : 'ACLs'}, or the entries of one`,
      example: `show ${kind} ${list}`,
      view: (args) => (args.length === 0 ? patternListsView : isMap ? mapEntriesView : aclEntriesView),
    },
    {
      name: `get ${kind}`,
      args: `<${kind}> <sample>`,
      effect: 'read',
      success: /^(?:type=|$)/,
      view: () => lookupView,
      summary: `Show what a lookup in ${noun} would hit`,
      example: `get ${kind} ${list} ${key}`,
    },
    {
      name: `add ${kind}`,
      args: `[<@version>] <${kind}> [${isMap ? '<new-key> <value>' : '<new-pattern>'}]`,
      effect: 'write',
      payload: 'lines',
      summary: `Add to ${noun} in memory, even if the entry is there already`,
      example: `add ${kind} ${list} ${key}${isMap ? ' app' : ''}`,
    },
    {
      name: `del ${kind}`,
      args: `<${kind}> <${kind}-key>`,
      effect: 'write',
      summary: `Delete an entry from ${noun} in memory`,
      example: `del ${kind} ${list} ${key}`,
    },
    {
      name: `clear ${kind}`,
      args: `[<@version>] <${kind}>`,
      effect: 'write',
      summary: `Delete every entry of ${noun} in memory`,
      example: `clear ${kind} ${list}`,
      consequence: (args) => `delete every entry of ${kind} ${named(args)[0] ?? ''}`,
    },
    {
      name: `prepare ${kind}`,
      args: `<${kind}>`,
      effect: 'write',
      success: /^New version created/,
      summary: `Open a new, empty version of ${noun}`,
      example: `prepare ${kind} ${list}`,
    },
    {
      name: `commit ${kind}`,
      args: `<@version> <${kind}>`,
      effect: 'write',
      summary: `Switch ${noun} to a prepared version`,
      example: `commit ${kind} @1 ${list}`,
      consequence: ([version, name]) => `replace every entry of ${kind} ${name} with those of version ${version}`,
    },
  ];
}

/** Stick tables, maps, ACLs and variables. */
export const DATA_COMMANDS: CommandSpec[] = [
  {
    name: 'show table',
    args: `[<table> [key <table-key> | ${FILTER}]]`,
    effect: 'read',
    level: 'operator',
    success: LISTING,
    lateRefusal: /^# contents not dumped.*/m,
    summary: 'List the stick tables, or the entries of one',
    example: 'show table web data.http_req_rate gt 10',
    view: (args) => (args.length === 0 ? tablesView : tableEntriesView),
  },
  {
    name: 'set table',
    args: '<table> key <table-key> [<data.type> <number>]...',
    effect: 'write',
    level: 'operator',
    summary: 'Create or change a stick table entry',
    example: 'set table web key 192.0.2.7 data.gpc0 1',
  },
  {
    name: 'clear table',
    args: `<table> [key <table-key> | ${FILTER}]`,
    effect: 'write',
    level: 'operator',
    summary: 'Delete stick table entries that are not in use',
    example: 'clear table web key 192.0.2.7',
    consequence: ([table, ...filter]) => {
      if (filter[0] === 'key') return undefined;
      return `delete every entry of table ${table ?? ''}${filter.length > 0 ? ` with ${filter.join(' ')}` : ''}`;
    },
  },
  ...patternCommands('map'),
  {
    name: 'set map',
    args: '<map> <map-key> <value>',
    effect: 'write',
    summary: 'Change the value of a map entry in memory',
    example: 'set map hosts.map a.test api',
  },
  ...patternCommands('acl'),
  {
    name: 'get var',
    args: '<variable>',
    effect: 'read',
    level: 'operator',
    success: /^\S+: type=/,
    summary: 'Show a process-wide variable',
    example: 'get var proc.mode',
  },
  {
    name: 'set var',
    args: '<variable> {expr <expression> | fmt <format> | <expression>}',
    effect: 'write',
    level: 'operator',
    summary: 'Set a process-wide variable',
    example: 'set var proc.mode str(closed)',
  },
];
