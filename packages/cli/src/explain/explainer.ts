import type { Explainer, Explanation, Question } from '@haproxyctl/engine';
import { parseConfig, type Source } from '@haproxyctl/engine/config';
import { note } from '../output/print.ts';
import { UsageError } from '../support/errors.ts';

export interface LoadedExplainer {
  readonly rules: Explainer['rules'];
  explain(question: Question): Promise<Explanation>;
}

/** The engine's runtime is loaded here and not at the top, so that help and completion do not wait for it. */
export async function loadExplainer(sources: readonly Source[], release: string | undefined): Promise<LoadedExplainer> {
  const { Explainer, QuestionError } = await import('@haproxyctl/engine');
  const config = parseConfig(sources, { release, keepUnset: true });
  const errors = config.diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) {
    const [{ place, message }] = errors;
    const more = errors.length > 1 ? `, and ${errors.length - 1} more` : '';
    note(
      `warning: HAProxy would refuse this config (${place.file}:${place.line}: ${message}${more}). See 'haproxyctl lint'.`,
    );
  }
  const explainer = new Explainer(config);
  return {
    rules: explainer.rules,
    explain: (question) =>
      explainer.explain(question).catch((error) => {
        throw error instanceof QuestionError ? new UsageError(error.message, { hint: error.hint }) : error;
      }),
  };
}
