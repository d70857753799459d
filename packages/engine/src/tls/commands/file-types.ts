// Certificates, CA files and CRL files change through the same kind of transaction. This is all that differs.
import { fromBase64 } from '../../sample/bytes.ts';
import { pemBlocks } from '../der.ts';
import { CertificateFile, KeyPair, type KeyPairSource, RevocationFile, TlsSetupError } from '../pem-files.ts';
import type { Contents, FileKind } from '../updates.ts';
import { describeAuthorities, describeKeyPair, describeRevocations } from './descriptions.ts';

export interface FileType<Kind extends FileKind> {
  readonly kind: Kind;
  readonly noun: string;
  /** Replies that follow no pattern. */
  readonly notFound: string;
  created(name: string): string;
  staged(verb: 'created' | 'updated', name: string): string;
  /** What follows its name in the list. */
  summary(content: Contents[Kind]): string;
  describe(content: Contents[Kind]): string[];
  /** The file's content with a payload taken in. `part` is the extension of a file beside it. */
  stage(previous: Contents[Kind], payload: string, part: string, name: string): Contents[Kind];
  /** Throws if it may not be committed. */
  toSource(content: Contents[Kind], name: string): KeyPairSource;
}

function stageKeyPair({ parts }: KeyPair, payload: string, part: string, name: string): KeyPair {
  const refuse = (what: string): never => {
    throw new TlsSetupError(`unable to load ${what} from file '${name}'.\nCan't load the payload`);
  };
  if (part === 'ocsp')
    return new KeyPair({ ...parts, ocsp: fromBase64(payload.replace(/\s/g, '')) ?? refuse('OCSP response') });
  if (part === 'key') {
    const { blocks, dhParameters = '' } = new KeyPair(parts);
    const newKey = pemBlocks(payload, 'PRIVATE KEY').at(0) ?? refuse('private key');
    return new KeyPair({ ...parts, pem: blocks.join('') + dhParameters, key: newKey });
  }
  // The key and the OCSP response go with the old certificate.
  const pair = new KeyPair({ pem: payload });
  return pair.leaf ? pair : refuse('certificate');
}

export const CERTIFICATES: FileType<'cert'> = {
  kind: 'cert',
  noun: 'certificate',
  notFound: "Can't display the certificate: Not found or the certificate is a bundle!",
  created: (name) => `New empty certificate store '${name}'!`,
  staged: (verb, name) => `Transaction ${verb} for certificate ${name}!`,
  summary: () => '',
  describe: describeKeyPair,
  stage: stageKeyPair,
  toSource(pair, name) {
    if (!pair.leaf || !pair.key) {
      throw new TlsSetupError('The transaction must contain at least a certificate and a private key!');
    }
    if (pair.keyFits) return pair.parts;
    throw new TlsSetupError(`inconsistencies between private key and certificate loaded '${name}'.`);
  },
};

function unlessEmpty<Content>(content: Content, items: readonly unknown[]): Content {
  if (items.length === 0) throw new TlsSetupError('Invalid payload');
  return content;
}

export const AUTHORITIES: FileType<'ca-file'> = {
  kind: 'ca-file',
  noun: 'CA file',
  notFound: "Can't display the CA file : Not found!",
  created: (name) => `New CA file created '${name}'!`,
  staged: (verb, name) => `transaction ${verb} for CA ${name}!`,
  summary: ({ blocks }) => ` - ${blocks.length} certificate(s)`,
  describe: describeAuthorities,
  stage(_previous, payload) {
    const file = new CertificateFile(payload);
    return unlessEmpty(file, file.certificates);
  },
  toSource: ({ source }) => ({ pem: source }),
};

export const REVOCATIONS: FileType<'crl-file'> = {
  kind: 'crl-file',
  noun: 'CRL file',
  notFound: "Can't display the CRL file : Not found!",
  created: (name) => `New CRL file created '${name}'!`,
  staged: (verb, name) => `transaction ${verb} for CRL ${name}!`,
  summary: () => '',
  describe: describeRevocations,
  stage(_previous, payload) {
    const file = new RevocationFile(payload);
    return unlessEmpty(file, file.lists);
  },
  toSource: ({ source }) => ({ pem: source }),
};
