import type { DistinguishedName } from '../state/tls-facts.ts';
import { algorithmName, distinguishedName } from './certificate.ts';
import { children, type Element, fields, magnitude, pemContent, Tag } from './der.ts';

const isTime = ({ tag }: Element): boolean => tag === Tag.UtcTime || tag === Tag.GeneralizedTime;
const text = ({ content }: Element): string => content.toString('latin1');

/** A CRL (RFC 5280, 5.1). OpenSSL enforces it; this reading is for display, and to tell whom it has refused. */
export class RevocationList {
  readonly version: number;
  readonly signatureAlgorithm: string;
  readonly issuer: DistinguishedName;
  readonly lastUpdate: string;
  readonly nextUpdate: string | undefined;
  /** From serial to date. */
  readonly revoked: ReadonlyMap<string, string>;

  constructor(readonly pem: string) {
    const body = children(fields(pemContent(pem))[0]);
    this.version = body[0].tag === Tag.Integer ? body[0].content[0] + 1 : 1;
    const [signature, issuer, ...rest] = body.filter(({ tag }) => tag !== Tag.Integer);
    this.signatureAlgorithm = algorithmName(signature);
    this.issuer = distinguishedName(issuer);
    [this.lastUpdate, this.nextUpdate] = rest.filter(isTime).map(text);
    const entries = children(rest.find(({ tag }) => tag === Tag.Sequence)).map(children);
    this.revoked = new Map(entries.map(([serial, date]) => [magnitude(serial), text(date)]));
  }
}
