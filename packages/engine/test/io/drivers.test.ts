import { describe, expect, onTestFinished, test } from 'vitest';
import { freePort } from '../../../../test/support/ports.ts';
import { DRIVERS } from '../../../../test/support/proxy.ts';
import { dial, rawOrigin } from '../../../../test/support/wire.ts';
import { SocketAddress } from '../../src/io/address.ts';
import { blockUsage } from '../../src/io/blocks.ts';
import { clock } from '../../src/io/clock.ts';
import { openDriver } from '../../src/io/drivers.ts';
import { IpAddress } from '../../src/io/ip.ts';
import { Timer } from '../../src/io/timers.ts';

const loopback = (port: number) => new SocketAddress(IpAddress.parse('127.0.0.1'), port);

class Recorder {
  text = '';
  events: string[] = [];
  transport;
  echo = false;

  onData(bytes: Buffer, start: number, end: number) {
    this.text += bytes.toString('latin1', start, end);
    if (this.echo) this.transport.write(bytes, start, end);
  }
  onConnected = () => this.events.push('connected');
  onEnd = () => this.events.push('end');
  onDrain = () => this.events.push('drain');
  onError = (code: string) => this.events.push(code);
}

describe.each(DRIVERS)('the %s driver', (name) => {
  async function open() {
    const driver = await openDriver(name);
    onTestFinished(() => driver.close());
    return driver;
  }

  test('reads what has arrived during a stall before it lets a timer expire', async () => {
    const origin = await rawOrigin();
    const ours = new Recorder();
    ours.transport = (await open()).connect(loopback(origin.port), ours);
    onTestFinished(() => ours.transport.reset());
    ours.transport.resume();
    const theirs = await origin.accept();
    await expect.poll(() => ours.events).toEqual(['connected']);
    const textAtTimeout = new Promise((resolve) =>
      setImmediate(() => {
        new Timer({ onTimeout: () => resolve(ours.text) }).set(clock.tick() + 1);
        theirs.send('in time');
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
      }),
    );
    expect(await textAtTimeout).toBe('in time');
  });

  /** A connection that has been busy for a while, since a driver may treat those differently. */
  async function established() {
    const origin = await rawOrigin();
    const ours = new Recorder();
    ours.transport = (await open()).connect(loopback(origin.port), ours);
    onTestFinished(() => ours.transport.reset());
    const peer = await origin.accept();
    await expect.poll(() => ours.events).toEqual(['connected']);
    ours.echo = true;
    ours.transport.resume();
    for (let round = 0; round < 8; round++) await peer.send('ping').read(4);
    return { ours: Object.assign(ours, { text: '', events: [], echo: false }), transport: ours.transport, peer };
  }

  test('reports a refused connection', async () => {
    const ours = new Recorder();
    const transport = (await open()).connect(loopback(await freePort()), ours);
    await expect.poll(() => ours.events).toEqual(['ECONNREFUSED']);
    transport.close();
  });

  test('keeps each direction open when the other has closed', async () => {
    const { ours, transport, peer } = await established();
    peer.send('last').shutdown();
    await expect.poll(() => ours.events).toEqual(['end']);
    expect(ours.text).toBe('last');
    transport.writeText('still here');
    transport.shutdown();
    expect(await peer.readToEnd()).toBe('still here');
  });

  test('pushes back on a writer, and loses nothing when it closes', async () => {
    const { ours, transport, peer } = await established();
    peer.socket.pause();
    const piece = Buffer.from(Array.from({ length: 1000 }, (_, index) => index % 251));
    for (let count = 0; count < 10_000; count++) transport.write(piece, 0, piece.length);
    expect(transport.full).toBe(true);
    peer.socket.resume();
    await expect.poll(() => ours.events).toEqual(['drain']);
    transport.writeText('end');
    transport.close();
    expect((await peer.readToEnd()) === `${piece.toString('latin1').repeat(10_000)}end`).toBe(true);
    await expect.poll(() => blockUsage().filter(({ used }) => used > 0)).toEqual([]);
  });

  test('stops reading while paused, and goes on in order', async () => {
    const { ours, transport, peer } = await established();
    const text = Array.from({ length: 2_000_000 }, (_, index) => index).join();
    transport.pause();
    peer.send(text).shutdown();
    await (await established()).peer.shutdown();
    expect(ours.text.length).toBeLessThan(text.length / 4);
    transport.resume();
    await expect.poll(() => ours.events).toEqual(['end']);
    expect(ours.text === text).toBe(true);
  });

  test('passes resets both ways', async () => {
    const first = await established();
    first.peer.reset();
    await expect.poll(() => first.ours.events).toEqual(['ECONNRESET']);
    const second = await established();
    second.transport.reset();
    await second.peer.readToEnd();
    expect(second.peer.error?.code).toBe('ECONNRESET');
  });

  test('accepts only what is admitted, and can hand a connection to Node', async () => {
    const accepted = [];
    let room = 1;
    const acceptor = {
      admit: () => accepted.length < room,
      onAccepted: (transport, source) => accepted.push({ transport, source }),
      onNothing() {},
    };
    const socket = await (await open()).listen({ address: loopback(0), backlog: 8, extra: [] }, acceptor);
    onTestFinished(() => socket.close());
    socket.resume();
    const first = (await dial(socket.address.port)).send('early');
    await dial(socket.address.port);
    await expect.poll(() => accepted.length).toBe(1);
    expect(`${accepted[0].source}`).toBe(`127.0.0.1:${first.socket.localPort}`);
    expect(`${accepted[0].transport.localAddress()}`).toBe(`${socket.address}`);

    const surrendered = accepted[0].transport.surrender();
    surrendered.pipe(surrendered);
    expect(await first.shutdown().readToEnd()).toBe('early');
    expect(accepted).toHaveLength(1);
    room = 2;
    socket.resume();
    await expect.poll(() => accepted.length).toBe(2);
    accepted[1].transport.close();
  });
});
