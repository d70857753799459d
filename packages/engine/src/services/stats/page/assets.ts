import { createHash } from 'node:crypto';

export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #f4f5f7; --card: #fff; --band: #f8f9fb; --line: #e1e4ea; --text: #1b2230; --soft: #5d6779; --faint: #8b94a5;
  --link: #1d5fd1; --good: #13753c; --bad: #c1272d; --warn: #9a5b00; --drain: #1d5fd1; --maint: #7443c4;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #0f131a; --card: #171c26; --band: #1c222e; --line: #2a3241; --text: #e3e8f0; --soft: #9aa5b8; --faint: #667186;
    --link: #7cb0ff; --good: #52d188; --bad: #ff7b7f; --warn: #f0b34a; --drain: #7cb0ff; --maint: #bd9cf7;
  }
}
.good { --tone: var(--good) } .bad { --tone: var(--bad) } .warn { --tone: var(--warn) }
.drain { --tone: var(--drain) } .maint { --tone: var(--maint) } .plain { --tone: var(--soft) }
* { box-sizing: border-box }
body { max-width: 1680px; margin: 0 auto; padding: 24px; background: var(--page); color: var(--text); font: 14px/1.45 system-ui, sans-serif }
a { color: var(--link); text-decoration: none }
a:hover { text-decoration: underline }
small, header p, h1 span, h2 span, dt { color: var(--soft); font-weight: 400 }
h1 { margin: 0; font-size: 22px }
header p { margin: 2px 0 }
dl { display: grid; grid-template-columns: repeat(auto-fit, minmax(150px, 1fr)); gap: 12px; margin: 18px 0 }
dl div, section { background: var(--card); border: 1px solid var(--line); border-radius: 10px }
dl div { padding: 10px 14px }
dd { margin: 0; color: var(--tone, inherit); font-size: 24px; font-weight: 600 }
dd small, h2 small, h2 span { font-size: 13px }
nav, footer { display: flex; flex-wrap: wrap; align-items: center; gap: 8px 18px }
nav form { margin-right: auto }
input[type=search], select, button { padding: 6px 10px; border: 1px solid var(--line); border-radius: 7px; background: var(--card); color: inherit; font: inherit }
input[type=checkbox] { margin: 0 8px 0 0; vertical-align: -2px }
button { padding-inline: 16px; border: 0; background: var(--link); color: var(--card); font-weight: 600; cursor: pointer }
[role=status] { padding: 10px 14px; border-radius: 8px }
[role=status], .state { background: color-mix(in srgb, var(--tone) 14%, transparent); color: var(--tone); font-weight: 600 }
section { margin-top: 16px; overflow: hidden }
h2 { display: flex; flex-wrap: wrap; align-items: baseline; gap: 0 12px; margin: 0; padding: 12px 14px 0; font-size: 16px }
h2 a { color: inherit }
.scroll { overflow-x: auto }
table { width: 100%; min-width: 1280px; table-layout: fixed; border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }
col.name { width: 14% } col.status { width: 10% } col.traffic { width: 5.6% } col.check { width: 11% }
th, td { padding: 7px 6px; text-align: right; white-space: nowrap }
thead th { padding-block: 2px 6px; color: var(--soft); font-size: 12px; font-weight: 500 }
.groups th { padding: 0 10px; font-size: 10px; letter-spacing: .07em; text-align: left; text-transform: uppercase }
tbody tr { border-top: 1px solid var(--line) }
tbody th, .text { padding-left: 14px; overflow-wrap: anywhere; font-weight: 500; text-align: left; white-space: normal }
td.text { font-weight: 400 }
small { white-space: nowrap }
.first { border-left: 1px solid var(--line) }
tr.frontend, tr.backend, footer { background: var(--band) }
tr.frontend th, tr.backend th { font-weight: 650 }
tr.bad, tr:target { background: color-mix(in srgb, var(--tone) 7%, transparent) }
.state { display: inline-block; padding: 1px 9px; border-radius: 10px; font-size: 12px }
.zero { color: var(--faint) }
.alarm { color: var(--bad); font-weight: 600 }
footer { gap: 10px; padding: 10px 14px; border-top: 1px solid var(--line); color: var(--soft) }
footer select { margin-left: 8px; color: var(--text) }
`;

/** The box that chooses all servers. Everything else works without scripts. */
export const SCRIPT = `
addEventListener('change', ({ target }) => {
  if ('all' in target.dataset) for (const box of target.form.querySelectorAll('[name=s]')) box.checked = target.checked;
});
`;

const SCRIPT_HASH = createHash('sha256').update(SCRIPT).digest('base64');

/** The page loads nothing, and runs no script but its own. */
export const CONTENT_POLICY = `default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-${SCRIPT_HASH}'`;
