import { createServer } from 'node:net';

// Ports come from below the kernel's ephemeral range, and each test worker has a slice of its own. So nothing takes
// a port between the check here and the moment when the proxy binds it.
const SLICE = 4000;
const first = 16_000 + (Number(process.env.VITEST_POOL_ID ?? 0) % 4) * SLICE;
let offset = Math.floor(Math.random() * SLICE);

function canBind(port: number) {
  return new Promise<boolean>((resolve) => {
    const server = createServer().on('error', () => resolve(false));
    server.listen(port, '127.0.0.1', () => server.close(() => resolve(true)));
  });
}

export async function freePort() {
  for (;;) {
    const port = first + (offset++ % SLICE);
    if (await canBind(port)) return port;
  }
}
