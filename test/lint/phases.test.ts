import { expect } from 'vitest';
import { findProgram, haproxyctl, run, scratchFolder, testWith } from '../support/programs.ts';

const FORMAT_RULES = [
  'http-request set-header A',
  'http-response set-header A',
  'http-after-response set-header A',
  'tcp-request content set-var-fmt(txn.a)',
];
const CONDITION_RULES = ['tcp-request content reject', 'http-request set-nice 1', 'http-response set-nice 1'];
const FETCHES = ['path', 'be_name', 'srv_name', 'status'];

const DEFAULTS = 'defaults\n mode http\n';

/** Each rule alone in a section of each kind, with the rule on the section's third line. */
const sectionsOf = (rules: string[]) =>
  ['frontend', 'backend', 'listen'].flatMap((kind) =>
    rules.map((rule, index) => `${kind} ${kind}${index}\n${kind === 'backend' ? '' : ' bind 127.0.0.1:1'}\n ${rule}\n`),
  );

async function compare(rules: string[], complaint: RegExp, rule: string) {
  const sections = sectionsOf(rules);
  const cwd = scratchFolder({
    'all.cfg': DEFAULTS + sections.join(''),
    ...sections.map((section) => DEFAULTS + section),
  });
  const { stdout } = await haproxyctl(['lint', 'all.cfg', '--target', '2.6', '--json'], { cwd });
  const ours = JSON.parse(stdout).flatMap((finding) => (finding.rule === rule ? sections[(finding.line - 5) / 3] : []));

  // HAProxy stops at the first bad rule, so each has a file of its own.
  const real: string[] = [];
  for (const [file, section] of sections.entries()) {
    const { stderr } = await run(findProgram('haproxy'), ['-c', '-f', String(file)], { cwd });
    if (complaint.test(stderr)) real.push(section);
  }
  expect(real.length).toBeGreaterThan(5);
  expect(ours).toEqual(real);
}

testWith('haproxy')('a format is out of its phase exactly where HAProxy refuses it', () =>
  compare(
    FORMAT_RULES.flatMap((rule) => FETCHES.map((fetch) => `${rule} %[${fetch}]`)),
    /ALERT/,
    'unavailable-sample',
  ),
);

testWith('haproxy')('an ACL is out of its phase exactly where HAProxy says so', () =>
  compare(
    CONDITION_RULES.flatMap((rule) => FETCHES.map((fetch) => `${rule} if { ${fetch} -m found }`)),
    /never match/,
    'acl-never-matches',
  ),
);
