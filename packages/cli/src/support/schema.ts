import { createRequire } from 'node:module';
import type { ErrorObject, ValidateFunction } from 'ajv';
import { InputError } from './errors.ts';
import { packageFile } from './package-file.ts';

/** A place, or a way to find that of the value under some keys. */
type Placing = string | ((keys: string[]) => string);

function describe({ instancePath, keyword, message, params }: ErrorObject): string {
  const place = instancePath ? `${instancePath.slice(1).replaceAll('/', '.')} ` : '';
  if (keyword === 'additionalProperties') return `${place}has an unknown key '${params.additionalProperty}'`;
  if (keyword === 'enum') return `${place}must be one of ${params.allowedValues.join(', ')}`;
  if (keyword === 'type') return `${place}must be ${[params.type].flat().join(' or ')}`;
  return `${place}${message}`;
}

/**
 * Loads `schemas/NAME.schema.json`, as ajv compiled it in the build. The function that comes back returns a valid value,
 * and otherwise throws an error that names `place` and the key at fault.
 */
export function loadSchema<T>(name: string): (value: unknown, place: Placing) => T {
  const validate: ValidateFunction<T> = createRequire(import.meta.url)(packageFile(`bundle/${name}.schema.cjs`));
  return (value, place) => {
    if (validate(value)) return value;
    const [error] = validate.errors as ErrorObject[];
    const where = typeof place === 'string' ? place : place(error.instancePath.split('/').slice(1));
    throw new InputError(`${where}: ${describe(error)}`);
  };
}
