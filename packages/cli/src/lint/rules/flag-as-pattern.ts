import { strayFlag, strayOperator } from '../outline/samples.ts';
import { spanOf, type WarningRule } from '../rule.ts';

export const flagAsPattern: WarningRule = {
  name: 'flag-as-pattern',
  summary: 'An ACL flag stands after a pattern, and so is read as a pattern',
  explanation: 'Flags such as `-i`, `-m` and `-f` end at the first pattern.',
  wrong: `frontend web
  bind :80
  http-request deny if { path_end .bak -i }`,
  right: `frontend web
  bind :80
  http-request deny if { path_end -i .bak }`,

  *check({ samples }) {
    for (const sample of samples) {
      const word = strayFlag(sample);
      if (!word || strayOperator(sample)) continue;
      yield {
        ...spanOf(word),
        message: `'${word.text}' comes after a pattern, so it is read as a pattern and not as a flag`,
        hint: 'put all flags before the first pattern',
      };
    }
  },
};
