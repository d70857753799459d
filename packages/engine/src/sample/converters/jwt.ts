import { createHmac, createPublicKey, type KeyObject, verify } from 'node:crypto';
import { readNamedFile } from '../../load/files.ts';
import { fromBase64Url, secretsEqual, toBuffer } from '../bytes.ts';
import type { Call } from '../call.ts';
import type { Reader } from '../context.ts';
import { type Converter, type ConverterTable, converter } from '../definitions.ts';
import { isVariableName, variableArgument } from '../variables.ts';
import { compileQuery } from './json.ts';

enum Verdict {
  Forged = 0,
  Genuine = 1,
  UnknownAlgorithm = -1,
  UnsupportedAlgorithm = -2,
  InvalidToken = -3,
  UnknownKey = -5,
}

const ALGORITHM = /^(?:none|(HS|RS|ES|PS)(256|384|512))$/;

/** The keys that the config names. A token never makes the engine read a file. */
class PublicKeys {
  readonly byPath = new Map<string, KeyObject>();
}

function query(part: number): Converter {
  return converter('bin', 'any', (call) => {
    const extract = call.stated(0) ? compileQuery(call) : (json: string) => json;
    return (token) => {
      const encoded = token.split('.')[part];
      const json = encoded === undefined ? undefined : fromBase64Url(encoded);
      return json === undefined ? undefined : extract(json);
    };
  });
}

function textOrVariable(call: Call, position: number): Reader<string> {
  const text = call.text(position);
  return isVariableName(text) ? variableArgument(call, position, 'str') : () => text;
}

function loadPublicKey(call: Call, path: string): KeyObject {
  const pem = readNamedFile(call.site.runtime, { text: path, place: call.place });
  try {
    return createPublicKey(pem);
  } catch {
    call.fail('the file holds no public key');
  }
}

function isSignedBy(key: KeyObject, digest: string, content: string, signature: string): boolean {
  try {
    return verify(digest, toBuffer(content), { key, dsaEncoding: 'ieee-p1363' }, toBuffer(signature));
  } catch {
    // The signature has the wrong size for the key, or the key does not sign digests.
    return false;
  }
}

function verifyToken(token: string, algorithm: string, key: string, keys: PublicKeys): Verdict {
  const match = ALGORITHM.exec(algorithm);
  if (!match) return Verdict.UnknownAlgorithm;
  const [, family, bits] = match;
  const parts = token.split('.');
  if (parts.length !== 3) return Verdict.InvalidToken;
  if (!family) return parts[2] === '' ? Verdict.Genuine : Verdict.Forged;
  const signature = fromBase64Url(parts[2]);
  if (!signature) return Verdict.InvalidToken;
  if (family === 'PS') return Verdict.UnsupportedAlgorithm;
  const content = `${parts[0]}.${parts[1]}`;
  if (family === 'HS') {
    const expected = createHmac(`sha${bits}`, toBuffer(key)).update(content, 'latin1').digest('binary');
    return secretsEqual(signature, expected) ? Verdict.Genuine : Verdict.Forged;
  }
  const publicKey = keys.byPath.get(key);
  if (!publicKey) return Verdict.UnknownKey;
  return isSignedBy(publicKey, `sha${bits}`, content, signature) ? Verdict.Genuine : Verdict.Forged;
}

/** With the algorithm in a variable, the key may be a secret as well as a file. */
function preloadKey(call: Call, keys: PublicKeys): void {
  const [algorithm, path] = [call.text(0), call.text(1)];
  if (!isVariableName(algorithm))
    call.parsed(0, 'a JWS algorithm such as RS256, or a variable', (text) => ALGORITHM.exec(text) ?? undefined);
  if (isVariableName(path) || /^(HS|none)/.test(algorithm)) return;
  try {
    keys.byPath.set(path, loadPublicKey(call, path));
  } catch (error) {
    if (!isVariableName(algorithm)) throw error;
  }
}

export const JWT: ConverterTable = {
  jwt_header_query: query(0),
  jwt_payload_query: query(1),
  jwt_verify: converter('bin', 'sint', (call) => {
    const keys = call.site.runtime.unit(PublicKeys);
    preloadKey(call, keys);
    const [readAlgorithm, readKey] = [textOrVariable(call, 0), textOrVariable(call, 1)];
    return (token, context) => {
      const [algorithm, key] = [readAlgorithm(context), readKey(context)];
      return algorithm === undefined || key === undefined ? undefined : verifyToken(token, algorithm, key, keys);
    };
  }),
};
