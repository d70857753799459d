import { createDecipheriv, createHmac, getHashes, hash } from 'node:crypto';
import { fromBase64, secretsEqual, toBuffer } from '../bytes.ts';
import type { Call } from '../call.ts';
import type { Reader } from '../context.ts';
import { type Converter, type ConverterTable, converter } from '../definitions.ts';
import { avalanche, crc32, crc32c, djb2, type Hash, sdbm, wt6 } from '../hashes.ts';
import { low32, wrap } from '../integers.ts';
import { isVariableName, variableArgument } from '../variables.ts';
import { xxh3, xxh32, xxh64 } from '../xxhash.ts';

function hashConverter(hashOf: Hash): Converter {
  return converter('bin', 'sint', (call) => (call.integer(0, 0) === 0 ? hashOf : (bytes) => avalanche(hashOf(bytes))));
}

function wideHashConverter(hashOf: (input: Buffer, seed: bigint) => bigint): Converter {
  return converter('bin', 'sint', (call) => {
    const seed = BigInt.asUintN(64, BigInt(call.integer(0, 0)));
    return (bytes) => wrap(hashOf(toBuffer(bytes), seed));
  });
}

function digestConverter(algorithmOf: (call: Call) => string): Converter {
  return converter('bin', 'bin', (call) => {
    const algorithm = algorithmOf(call);
    return (bytes) => hash(algorithm, toBuffer(bytes), 'binary');
  });
}

function algorithmArgument(call: Call): string {
  const find = (text: string): string | undefined =>
    getHashes().find((name) => name.toLowerCase() === text.toLowerCase());
  return call.parsed(0, 'a digest such as sha256', find);
}

/** Base64, given in place or in a variable. */
function secretArgument(call: Call, position: number): Reader<Buffer> {
  const decode = (text: string | undefined): Buffer | undefined => {
    const bytes = text === undefined ? undefined : fromBase64(text);
    return bytes === undefined ? undefined : toBuffer(bytes);
  };
  if (isVariableName(call.text(position))) {
    const read = variableArgument(call, position, 'str');
    return (context) => decode(read(context));
  }
  const secret = call.parsed(position, 'base64 or a variable', decode);
  return () => secret;
}

export const DIGESTS: ConverterTable = {
  crc32: hashConverter(crc32),
  crc32c: hashConverter(crc32c),
  djb2: hashConverter(djb2),
  sdbm: hashConverter(sdbm),
  wt6: hashConverter(wt6),
  xxh3: wideHashConverter(xxh3),
  xxh64: wideHashConverter(xxh64),
  xxh32: converter('bin', 'sint', (call) => {
    const seed = low32(call.integer(0, 0));
    return (bytes) => xxh32(toBuffer(bytes), seed);
  }),
  sha1: digestConverter(() => 'sha1'),
  sha2: digestConverter((call) =>
    call.choice(0, { 224: 'sha224', 256: 'sha256', 384: 'sha384', 512: 'sha512' }, 'sha256'),
  ),
  digest: digestConverter(algorithmArgument),
  hmac: converter('bin', 'bin', (call) => {
    const algorithm = algorithmArgument(call);
    const readKey = secretArgument(call, 1);
    return (bytes, context) => {
      const key = readKey(context);
      return key && createHmac(algorithm, key).update(bytes, 'latin1').digest('binary');
    };
  }),
  aes_gcm_dec: converter('bin', 'bin', (call) => {
    const cipher = call.choice(0, { 128: 'aes-128-gcm', 192: 'aes-192-gcm', 256: 'aes-256-gcm' } as const);
    const secrets = [1, 2, 3].map((position) => secretArgument(call, position));
    return (bytes, context) => {
      const [nonce, key, tag] = secrets.map((read) => read(context));
      if (!nonce || !key || !tag) return undefined;
      try {
        const decipher = createDecipheriv(cipher, key, nonce, { authTagLength: tag.length }).setAuthTag(tag);
        return Buffer.concat([decipher.update(bytes, 'latin1'), decipher.final()]).toString('latin1');
      } catch {
        // A wrong tag, or a key or nonce of the wrong size.
        return undefined;
      }
    };
  }),
  secure_memcmp: converter('bin', 'bool', (call) => {
    const read = variableArgument(call, 0, 'bin');
    return (bytes, context) => {
      const secret = read(context);
      return secret === undefined ? undefined : secretsEqual(bytes, secret);
    };
  }),
};
