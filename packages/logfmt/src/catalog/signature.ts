import type { Availability } from '../syntax/releases.ts';

/** `addr` is either kind of address. A converter whose output is `same` passes its input on. */
export type SampleType = 'any' | 'same' | 'bool' | 'sint' | 'addr' | 'ipv4' | 'ipv6' | 'str' | 'bin' | 'meth';

export type ArgumentType =
  | 'string'
  | 'integer'
  | 'regex'
  | 'ipv4'
  | 'ipv6'
  | 'mask4'
  | 'mask6'
  | 'field'
  | 'table'
  | 'frontend'
  | 'backend'
  | 'server'
  | 'userlist';

/** A signature such as `str (integer[,string]) -> str`, and the names that have it, with blanks between them. */
export type SignatureRow = readonly [signature: string, names: string, releases?: Availability];

export interface Signature extends Availability {
  readonly name: string;
  /** `any` for a fetch, which has no input. */
  readonly input: SampleType;
  readonly output: SampleType;
  readonly parameters: readonly ArgumentType[];
  /** How many of the parameters must be given. */
  readonly required: number;
}

export function expandRow([signature, names, releases]: SignatureRow): Signature[] {
  const [input, list, output] = signature.split(/ ?\(|\) -> /);
  const typesIn = (text: string): ArgumentType[] => (text.match(/\w+/g) ?? []) as ArgumentType[];
  const shared = {
    input: (input || 'any') as SampleType,
    output: output as SampleType,
    parameters: typesIn(list),
    required: typesIn(list.split('[')[0]).length,
    ...releases,
  };
  return names
    .trim()
    .split(/\s+/)
    .map((name) => ({ name, ...shared }));
}

/** `field(integer,string[,integer])` */
export function usageOf({ name, parameters, required }: Signature): string {
  if (parameters.length === 0) return name;
  const optional = parameters.slice(required).join(',');
  return `${name}(${parameters.slice(0, required).join(',')}${optional && `[${required > 0 ? ',' : ''}${optional}]`})`;
}

const ADDRESSES: readonly SampleType[] = ['addr', 'ipv4', 'ipv6'];
const NO_CAST: Partial<Record<SampleType, readonly SampleType[]>> = {
  bool: ADDRESSES,
  ipv6: ['bool', 'sint'],
  bin: ['bool', 'sint', ...ADDRESSES],
  meth: ['bool', 'sint', ...ADDRESSES],
};

export function canCast(from: SampleType, to: SampleType): boolean {
  return !NO_CAST[from]?.includes(to);
}
