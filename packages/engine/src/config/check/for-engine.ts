import { NEWEST_RELEASE, type Release } from '@haproxyctl/logfmt';
import { placeKey } from '../diagnostics.ts';
import type { Config, Diagnostic } from '../model.ts';
import { REFERENCE_RELEASE } from '../versions.ts';
import { Context } from './context.ts';
import { checkSections } from './index.ts';

/**
 * The faults for which HAProxy would not start, whether or not the engine could make do. It is more lenient only on
 * purpose: in old spellings and encodings, which are the reader's to judge, in what a later release allows, and in
 * binding to port 0.
 */
export function faultsForEngine(config: Config): Diagnostic[] {
  const errorsFor = (target: Release): Diagnostic[] =>
    checkSections(new Context(config, target, { bindsToPortZero: true })).filter(
      ({ severity, rule }) => severity === 'error' && rule !== 'unavailable-keyword',
    );
  const errors = errorsFor(REFERENCE_RELEASE);
  if (errors.length === 0) return errors;
  const stillRefused = new Set(errorsFor(NEWEST_RELEASE).map(placeKey));
  return errors.filter((error) => stillRefused.has(placeKey(error)));
}
