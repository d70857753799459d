import { chmodSync, chownSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../../../../test/support/programs.ts';
import { removeDrafts, stageFile, writeFileAtomically } from '../../src/support/atomic-write.ts';
import { decodeText, readTextFile, splitLines } from '../../src/support/text-file.ts';

describe('an atomic write', () => {
  test('keeps the mode and the symbolic link, and leaves nothing behind', async () => {
    const folder = scratchFolder({ real: 'old' });
    chmodSync(join(folder, 'real'), 0o640);
    symlinkSync('real', join(folder, 'link'));
    await writeFileAtomically(join(folder, 'link'), ['n', 'ew']);
    expect(readFileSync(join(folder, 'real'), 'utf8')).toBe('new');
    expect(statSync(join(folder, 'real')).mode & 0o777).toBe(0o640);
    expect(lstatSync(join(folder, 'link')).isSymbolicLink()).toBe(true);
    expect(readdirSync(folder)).toEqual(['link', 'real']);
  });

  test.runIf(process.getuid?.() === 0)('keeps the owner', async () => {
    const path = join(scratchFolder({ file: 'old' }), 'file');
    chownSync(path, 12, 34);
    await writeFileAtomically(path, 'new');
    expect(statSync(path)).toMatchObject({ uid: 12, gid: 34 });
  });

  test('creates the target of a dangling link, with the given mode', async () => {
    const folder = scratchFolder();
    symlinkSync('real', join(folder, 'link'));
    await writeFileAtomically(join(folder, 'link'), 'new', { mode: 0o600 });
    expect(lstatSync(join(folder, 'real')).mode & 0o777).toBe(0o600);
  });

  test('changes nothing until it is committed', async () => {
    const folder = scratchFolder({ file: 'old' });
    await (await stageFile(join(folder, 'file'), 'discarded')).discard();
    await stageFile(join(folder, 'file'), 'abandoned');
    expect(readdirSync(folder)).toHaveLength(2);
    await removeDrafts(join(folder, 'file'));
    expect(readdirSync(folder)).toEqual(['file']);
    expect(readFileSync(join(folder, 'file'), 'utf8')).toBe('old');
  });

  test('names the file and the cause when it fails', async () => {
    const folder = scratchFolder();
    await expect(writeFileAtomically(`${folder}/a/b`, '')).rejects.toThrow(`write ${folder}/a/b: no such file`);
    await expect(writeFileAtomically(folder, '')).rejects.toThrow('it is not a regular file');
  });
});

describe('a text file', () => {
  const text = 'café 1\r\nb 2';
  test.each([
    ['utf8', false, Buffer.from(text)],
    ['utf8', true, Buffer.from(`\ufeff${text}`)],
    ['latin1', false, Buffer.from(text, 'latin1')],
    ['utf16le', true, Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['utf16le', false, Buffer.from(text, 'utf16le')],
    ['utf16be', true, Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['utf16be', false, Buffer.from(text, 'utf16le').swap16()],
  ])('in %s (mark: %s) is read', (encoding, bom, bytes) => {
    const file = decodeText(bytes, 'a');
    expect(file).toEqual({ name: 'a', text, encoding, bom });
  });

  test('splits on every kind of line end', () => {
    expect(splitLines('a\r\nb\n\nc\rd\n')).toEqual(['a', 'b', '', 'c', 'd']);
    expect(splitLines('')).toEqual([]);
  });

  test('that cannot be read is refused with the cause', async () => {
    const folder = scratchFolder({ big: 'x'.repeat(11), binary: 'one\ntwo\0', packed: Buffer.from('1f8b08', 'hex') });
    const read = (name: string) => readTextFile(join(folder, name), { maxBytes: 10 });
    await expect(read('big')).rejects.toThrow('larger than the limit of 10 bytes');
    await expect(read('binary')).rejects.toThrow('line 2 holds a NUL byte');
    await expect(read('packed')).rejects.toThrow('compressed with gzip');
    await expect(read('missing')).rejects.toThrow('missing: no such file or folder');
    await expect(readTextFile(folder)).rejects.toThrow('it is a folder');
    await expect(readTextFile('/dev/zero', { maxBytes: 10 })).rejects.toThrow('larger than the limit');
  });
});
