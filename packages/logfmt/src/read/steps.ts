import { BACKSLASH, QUOTE, SPACE, utf8Of } from './bytes.ts';
import type { Field } from './fields.ts';
import type { Piece } from './pieces.ts';
import { Scan, SHAPES, type Shape } from './shapes.ts';

/** What a byte means to a value that meets it. */
export enum Role {
  Foreign,
  Ordinary,
  /** It may belong to the value, or begin what follows. */
  Boundary,
  Escape,
}

/** Literal bytes, then one value. Every step has the same keys, which keeps the matcher's loop monomorphic. */
export interface Step {
  readonly lead: Uint8Array;
  readonly scan: Scan;
  readonly field: Field | undefined;
  /** By byte. A fixed shape has 256 of them for each of its positions. */
  readonly roles: Uint8Array;
  readonly opening: Uint8Array;
  readonly accepts: Shape['accepts'];
  readonly mayBeEmpty: boolean;
  /** Captures that may be absent altogether, whatever comes next. */
  readonly isList: boolean;
  /** A request line that something other than a quote follows, and whose own spaces must not end it. */
  readonly bareRequest: boolean;
}

const NOTHING = new Uint8Array(0);
const byteSets = new Map<string, Uint8Array>();

function byteSet(characterClass: string): Uint8Array {
  let set = byteSets.get(characterClass);
  if (!set) {
    const pattern = new RegExp(`[${characterClass}]`);
    set = Uint8Array.from({ length: 256 }, (_, byte) => Number(pattern.test(String.fromCharCode(byte))));
    byteSets.set(characterClass, set);
  }
  return set;
}

function openingOf({ opening, alphabet }: Shape): Uint8Array {
  return byteSet(opening ?? alphabet);
}

/** The bytes that can come first in these pieces. */
function firstBytes(pieces: readonly Piece[]): Set<number> {
  const bytes = new Set<number>();
  for (const piece of pieces) {
    if (piece.kind === 'gap') return bytes.add(SPACE);
    if (piece.kind === 'text') return bytes.add(utf8Of(piece.text)[0]);
    for (const [byte, opens] of openingOf(piece.field.shape).entries()) if (opens) bytes.add(byte);
    if (!piece.mayBeEmpty) break;
  }
  return bytes;
}

function templateRoles(template: string, alphabet: string): Uint8Array {
  const roles = new Uint8Array(template.length * 256);
  for (const [position, character] of [...template].entries()) {
    roles.set(byteSet(character === '9' ? '0-9' : character === '?' ? alphabet : character), position * 256);
  }
  return roles;
}

function bareStep(lead: string, scan: Scan): Step {
  return {
    lead: utf8Of(lead),
    scan,
    field: undefined,
    roles: NOTHING,
    opening: NOTHING,
    accepts: undefined,
    mayBeEmpty: true,
    isList: false,
    bareRequest: false,
  };
}

function fieldStep(lead: string, field: Field, mayBeEmpty: boolean, following: Set<number>): Step {
  const { shape } = field;
  const roles = shape.template ? templateRoles(shape.template, shape.alphabet) : byteSet(shape.alphabet).slice();
  if (shape.scan === Scan.Run) {
    for (const byte of following) if (roles[byte] === Role.Ordinary) roles[byte] = Role.Boundary;
    if (field.backslashEscapes) roles[BACKSLASH] = Role.Escape;
  }
  return Object.assign(bareStep(lead, shape.scan), {
    field,
    roles,
    opening: openingOf(shape),
    accepts: shape.accepts,
    mayBeEmpty,
    isList: shape === SHAPES.list,
    bareRequest: shape === SHAPES.request && !following.has(QUOTE),
  });
}

export function stepsOf(pieces: readonly Piece[]): Step[] {
  const steps: Step[] = [];
  let lead = '';
  for (const [index, piece] of pieces.entries()) {
    if (piece.kind === 'gap') steps.push(bareStep(lead, Scan.Gap));
    else if (piece.kind === 'field') {
      steps.push(fieldStep(lead, piece.field, piece.mayBeEmpty, firstBytes(pieces.slice(index + 1))));
    }
    lead = piece.kind === 'text' ? piece.text : '';
  }
  return [...steps, bareStep(lead, Scan.End)];
}
