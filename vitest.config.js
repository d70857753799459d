import { defineConfig } from 'vitest/config';

// No test leaves loopback, and with this set, each of the many Node processes would first read every root certificate.
delete process.env.NODE_EXTRA_CA_CERTS;

export default defineConfig({
  test: {
    include: ['packages/*/test/**/*.test.{ts,tsx}', 'test/**/*.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    // Built packages load natively, as they do for users: worker threads and koffi need that.
    server: { deps: { external: [/\/packages\/[^/]+\/(dist|bundle)\//] } },
    // Most scenarios wait on other processes, so more workers than cores still pays.
    maxWorkers: 3,
    testTimeout: 30_000,
    hookTimeout: 30_000,
    expect: { requireAssertions: true, poll: { timeout: 10_000, interval: 20 } },
  },
});
