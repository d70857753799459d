import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { HAPROXYCTL, haproxyctl } from '../support/programs.ts';

const Ajv = createRequire(HAPROXYCTL)('ajv');

test('the exported schema describes what log parse gives', async () => {
  const format = 'log-format "%ci [%tr] %ST %hr %{+Q}r"';
  const [schema, parsed] = await Promise.all([
    haproxyctl(['logfmt', 'export', format, '--to', 'json-schema']),
    haproxyctl(['log', 'parse', '--format', format], { input: '::1 [06/Feb/2026:12:14:14.655] 200 {a|} "<BADREQ>"' }),
  ]);
  const validate = new Ajv({ allowUnionTypes: true }).compile({
    ...JSON.parse(schema.stdout),
    additionalProperties: false,
  });
  const record = JSON.parse(parsed.stdout);
  expect([validate(record), validate({ ...record, status: '200' })]).toEqual([true, false]);
});
