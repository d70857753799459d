import { quoted } from '@haproxyctl/engine/config';
import { strayOperator } from '../outline/samples.ts';
import { spanOf, type WarningRule } from '../rule.ts';

export const operatorAsPattern: WarningRule = {
  name: 'operator-as-pattern',
  summary: 'An ACL holds `AND` or `OR`, which it reads as one more pattern',
  explanation: `An ACL tests one sample against a list of patterns, and matches if any of them does. It has no
operators, so everything after the first pattern is another pattern. Combine ACLs in the condition of a rule.`,
  wrong: `frontend web
  bind :80
  acl upload method POST AND path_beg /files
  http-request deny if upload`,
  right: `frontend web
  bind :80
  http-request deny if { method POST } { path_beg /files }`,

  *check({ samples }) {
    for (const sample of samples) {
      const word = strayOperator(sample);
      if (!word) continue;
      yield {
        ...spanOf(word),
        message: `${quoted(word.text)} is read as a pattern for ${quoted(sample.word.text)}, and so are the words after it`,
        hint: /^[a&]/i.test(word.text)
          ? "an ACL makes one test: write two, and put them side by side in the condition, as in 'if a b'"
          : "patterns are alternatives already; for another test, write a second ACL and 'if a or b'",
      };
    }
  },
};
