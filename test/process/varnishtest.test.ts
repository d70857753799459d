import { chmodSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { run, scratchFolder, testWith } from '../support/programs.ts';
import { commandFor } from '../support/proxy.ts';
import { SLOW } from './support.ts';

const FOLDER = join(import.meta.dirname, 'vtc');

for (const target of ['haproxy', 'engine'] as const) {
  // varnishtest waits a fixed three seconds for a pid file, which a busy machine can miss.
  testWith('varnishtest', 'haproxy')(`varnishtest drives the proxy [${target}]`, { retry: 3 }, async () => {
    const files = readdirSync(FOLDER).map((name) => join(FOLDER, name));
    const command = commandFor(target).map((word) => `'${word}'`);
    const program = join(scratchFolder({ proxy: `#!/bin/sh\nexec ${command.join(' ')} "$@"\n` }), 'proxy');
    chmodSync(program, 0o755);
    const { status, stdout } = await run('varnishtest', ['-k', '-t', `${SLOW.timeout / 1000}`, ...files], {
      env: { HAPROXY_PROGRAM: program },
    });
    expect(stdout.match(/ passed \(/g), stdout).toHaveLength(files.length);
    expect(status).toBe(0);
  });
}
