import type { WarningRule } from '../rule.ts';

export const emptyConfig: WarningRule = {
  name: 'empty-config',
  summary: 'A config has no section at all',
  explanation: 'A template or a download that failed leaves such a file, and it should not pass for a clean one.',
  wrong: '# Generated',
  right: `frontend web
  bind :80
  timeout client 30s`,
  withoutDefaults: true,

  *check({ config: { global, sections, sources, diagnostics } }) {
    if (sections.length + global.settings.length + global.binds.length + diagnostics.length > 0) return;
    yield {
      place: { file: sources[0].file, line: 1, column: 1 },
      message: 'there is nothing in this config',
      hint: 'check the step that wrote the file',
    };
  },
};
