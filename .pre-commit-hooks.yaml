- id: haproxyctl-lint
  name: haproxyctl lint
  description: Find what HAProxy would refuse in a config, and what it would get wrong.
  entry: haproxyctl lint
  language: node
  files: 'haproxy.*\.cfg$'
- id: haproxyctl-fix
  name: haproxyctl lint --fix
  description: The same, after applying the safe fixes.
  entry: haproxyctl lint --fix
  language: node
  files: 'haproxy.*\.cfg$'
