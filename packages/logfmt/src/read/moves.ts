/** The scanners' rules again, a byte at a time, for the values that are common. The automaton is built from them. */
import { BACKSLASH, CLOSE_BRACE, DASH, isDigit, OPEN_BRACE, PLUS, QUOTE, SPACE } from './bytes.ts';
import { isInJsonWord } from './scanners.ts';
import { Scan } from './shapes.ts';
import { Role, type Step } from './steps.ts';

export const END_OF_LINE = 256;

/** How far a value has got. In a fixed shape, it is the number of bytes taken instead. */
export enum Phase {
  /** The value ended before this byte. */
  Over = -2,
  /** Wrong, or just rare: the scanners will tell. */
  Unusual = -1,
  Empty,
  Inside,
  /** After a sign or a backslash. */
  Pending,
  InWord,
  Closed,
}

export function phaseCount({ scan, roles }: Step): number {
  return 1 + (scan === Scan.Fixed ? roles.length >> 8 : Phase.Closed);
}

/** The phase to which a byte leads. `afterSpace` is true where the byte before it is known to be a space. */
export function move(step: Step, phase: Phase, byte: number, afterSpace: boolean): Phase {
  switch (step.scan) {
    case Scan.Integer:
      return moveInInteger(phase, byte);
    case Scan.Run:
      return moveInRun(step, phase, byte);
    case Scan.Fixed:
      if (phase === step.roles.length >> 8) return Phase.Over;
      return step.roles[(phase << 8) + byte] === Role.Ordinary ? phase + 1 : Phase.Unusual;
    case Scan.Block:
      return moveInBlock(step, phase, byte);
    case Scan.Json:
      return moveInJson(phase, byte);
    case Scan.Gap:
      if (phase === Phase.Empty && byte === SPACE) return Phase.Closed;
      return afterSpace || byte === END_OF_LINE ? Phase.Over : Phase.Unusual;
    case Scan.End:
      if (byte === SPACE) return Phase.Inside;
      return byte === END_OF_LINE ? Phase.Over : Phase.Unusual;
  }
}

function moveInInteger(phase: Phase, byte: number): Phase {
  if (isDigit(byte)) return Phase.Inside;
  if (phase === Phase.Empty && (byte === DASH || byte === PLUS)) return Phase.Pending;
  return phase === Phase.Inside ? Phase.Over : Phase.Unusual;
}

function moveInRun({ roles, opening, mayBeEmpty, isList, bareRequest }: Step, phase: Phase, byte: number): Phase {
  if (bareRequest) return Phase.Unusual;
  if (phase === Phase.Pending) return Phase.Inside;
  const isFirst = phase === Phase.Empty;
  if (isFirst && (!opening[byte] || (isList && mayBeEmpty))) return mayBeEmpty ? Phase.Over : Phase.Unusual;
  if (roles[byte] === Role.Escape) return Phase.Pending;
  return roles[byte] === Role.Ordinary || (isFirst && !mayBeEmpty) ? Phase.Inside : Phase.Over;
}

function moveInBlock({ field }: Step, phase: Phase, byte: number): Phase {
  if (phase === Phase.Inside) return byte === CLOSE_BRACE ? Phase.Closed : Phase.Inside;
  if (phase === Phase.Closed) return Phase.Over;
  if (field?.quoted) return byte === QUOTE ? Phase.Unusual : Phase.Over;
  return byte === OPEN_BRACE ? Phase.Inside : Phase.Over;
}

function moveInJson(phase: Phase, byte: number): Phase {
  switch (phase) {
    case Phase.Empty:
      if (byte === QUOTE) return Phase.Inside;
      return isInJsonWord(byte) ? Phase.InWord : Phase.Unusual;
    case Phase.Inside:
      if (byte === QUOTE) return Phase.Closed;
      return byte === BACKSLASH ? Phase.Pending : Phase.Inside;
    case Phase.Pending:
      return Phase.Inside;
    default:
      return phase === Phase.InWord && isInJsonWord(byte) ? Phase.InWord : Phase.Over;
  }
}
