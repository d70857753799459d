import { packageFile } from './package-file.ts';
import { readFileSync } from 'node:fs';
import type { Ajv, ErrorObject } from 'ajv';
import { InputError } from './errors.ts';

/** A place, or a way to find that of the value under some keys. */
type Placing = string | ((keys: string[]) => string);

let ajv: Promise<Ajv> | undefined;

function describe({ instancePath, keyword, message, params }: ErrorObject): string {
  const place = instancePath ? `${instancePath.slice(1).replaceAll('/', '.')} ` : '';
  if (keyword === 'additionalProperties') return `${place}has an unknown key '${params.additionalProperty}'`;
  if (keyword === 'enum') return `${place}must be one of ${params.allowedValues.join(', ')}`;
  return `${place}${message}`;
}

/**
 * Loads `schemas/NAME.schema.json`. The function that comes back returns a valid value, and otherwise throws an error
 * that names `place` and the key at fault.
 */
export async function loadSchema<T>(name: string): Promise<(value: unknown, place: Placing) => T> {
  // Only our own schemas are compiled, so checking them against the meta-schema would be time lost on every run.
  ajv ??= import('ajv').then(({ Ajv }) => new Ajv({ allowUnionTypes: true, validateSchema: false, meta: false }));
  const { $id, ...schema } = JSON.parse(
    readFileSync(packageFile(`schemas/${name}.schema.json`), 'utf8'),
  );
  const validate = (await ajv).compile<T>(schema);
  return (value, place) => {
    if (validate(value)) return value;
    const [error] = validate.errors as ErrorObject[];
    const where = typeof place === 'string' ? place : place(error.instancePath.split('/').slice(1));
    throw new InputError(`${where}: ${describe(error)}`);
  };
}
