export type Escape = (text: string) => string;

export const hex = (value: number, digits: number): string => value.toString(16).toUpperCase().padStart(digits, '0');

/** Text seldom needs escaping, and a test is much cheaper than a replacement that finds nothing. */
function escaper(unsafe: RegExp, replace: (char: string) => string): Escape {
  const everyUnsafe = new RegExp(unsafe, 'g');
  return (text) => (unsafe.test(text) ? text.replace(everyUnsafe, replace) : text);
}

const byteAfter = (mark: string) => (char: string) => mark + hex(char.charCodeAt(0), 2);

export const escapeUri: Escape = escaper(/[\x00-\x1f"#\x7f-\xff]/, byteAfter('#'));
export const escapeCapture: Escape = escaper(/[\x00-\x1f"#{|}\x7f-\xff]/, byteAfter('#'));
/** Keeps a sample from ending the header that it is put in. */
export const escapeHeaderValue: Escape = escaper(/[\x00-\x08\x0a-\x1f\x7f]/, byteAfter('%'));
/** The `+E` flag: RFC 5424, section 6.3.3. */
export const escapeStructuredData: Escape = escaper(/["\\\]]/, (char) => `\\${char}`);
export const escapeJson: Escape = escaper(/[\x00-\x1f"\\\x7f-\xff]/, (char) =>
  char === '"' || char === '\\' ? `\\${char}` : `\\u${hex(char.charCodeAt(0), 4)}`,
);

/** The bytes of an IPv4 or IPv6 address, in hexadecimal. Anything else, such as `unix`, stays as it is. */
export function hexAddress(address: string): string {
  if (!address.includes(':')) return address.includes('.') ? hexOctets(address) : address;
  const [head, tail = ''] = address.split('::').map((half) => half.split(':').map(hexGroup).join(''));
  return head + tail.padStart(32 - head.length, '0');
}

function hexOctets(address: string): string {
  return address.replace(/(\d+)\.?/g, (_, octet) => hex(Number(octet), 2));
}

function hexGroup(group: string): string {
  if (group === '') return '';
  return group.includes('.') ? hexOctets(group) : group.toUpperCase().padStart(4, '0');
}
