import { resolve } from 'node:path';
import { clock } from '../../io/clock.ts';
import { handleOf, transportOn } from '../../io/node/handles.ts';
import type { Runtime } from '../../state/runtime.ts';
import { announceServerStates } from '../announcements.ts';
import { type Launched, launch, StartError } from '../engine.ts';
import { Handover } from '../handover.ts';
import { LifeCycle } from '../life-cycle.ts';
import { MasterEntrance } from '../master-entrance.ts';
import { consoleLineOf, hasErrors } from '../report.ts';
import type { RunningEngine } from '../running-engine.ts';
import { FatalError } from './flags.ts';
import { hasListener, type Invocation, overridesOf } from './invocation.ts';
import type { Parent } from './parent.ts';
import { Predecessors } from './predecessors.ts';
import { limitDescriptors, settleIn } from './privileges.ts';
import { dieBy, TERMINATING } from './signals.ts';
import type { Surroundings } from './start.ts';

/** Runs the engine in this process until it has stopped, and gives the exit status. */
export async function serve(invocation: Invocation, surroundings: Surroundings): Promise<number> {
  const { terminal, parent, master } = surroundings;
  const predecessors = new Predecessors(invocation.flags);
  const launched = await launchHere(invocation, surroundings, predecessors).catch((error) => {
    predecessors.resume();
    if (error instanceof StartError) return { diagnostics: error.diagnostics, engine: undefined };
    throw error;
  });
  const { engine, diagnostics } = launched;
  for (const diagnostic of diagnostics) terminal.write(consoleLineOf(diagnostic));
  if (!engine) return 1;

  obeySignals(engine, surroundings);
  if (parent && master) obeyMaster(engine, parent);
  const { exitOnFailure, maxReloads } = engine.runtime.unit(LifeCycle).process;
  parent?.started({ exitOnFailure, maxReloads });
  const fault = await engine.stopped;
  if (fault)
    terminal.say(
      'ALERT',
      `A thread has died, so the engine has stopped: ${fault instanceof Error ? fault.stack : fault}`,
    );
  return fault ? 1 : 0;
}

async function launchHere(
  invocation: Invocation,
  surroundings: Surroundings,
  predecessors: Predecessors,
): Promise<Launched> {
  const { flags, config, readOptions } = invocation;
  const { terminal, parent, master } = surroundings;
  const hasPredecessor = master?.reloading || (flags.oldPids.length > 0 && flags.oldSignal === 'SIGUSR1');
  const beforeOpening = async (runtime: Runtime): Promise<void> => {
    if (!hasListener(config)) throw new FatalError("No enabled listener found (check for 'bind' directives).");
    const settings = runtime.unit(LifeCycle).process;
    // A run in the foreground must not overwrite the file of the daemon whose config it is trying.
    const configured = parent ? settings.pidFile : undefined;
    await settleIn(settings, {
      pidFile: flags.pidFile === undefined ? configured : { value: resolve(flags.pidFile) },
      pid: master ? process.ppid : process.pid,
      beforeLosingRights: () => predecessors.dismiss(),
    });
  };
  if (!hasErrors(config.diagnostics)) await limitDescriptors(config);
  return launch(config, {
    readOptions,
    overrides: { ...overridesOf(invocation), hasMaster: master !== undefined, hasPredecessor },
    console: terminal.write,
    inherited: [...(master?.inherited ?? []), ...(await predecessors.sockets())],
    makeRoom: predecessors.makeRoom,
    beforeOpening,
  });
}

function obeySignals(engine: RunningEngine, { signals }: Surroundings): void {
  engine.onOverdue = () => process.exit(0);
  // Stopping first lets the last log lines out.
  for (const signal of TERMINATING) process.once(signal, () => engine.stop().then(() => dieBy(signal)));
  signals.obey({
    SIGUSR1: () => engine.softStop(),
    SIGTTOU: () => engine.setPaused(true),
    SIGTTIN: () => engine.setPaused(false),
    SIGHUP() {
      clock.tick();
      announceServerStates(engine.runtime);
    },
  });
}

function obeyMaster(engine: RunningEngine, parent: Parent): void {
  const { runtime } = engine;
  engine.onStopping = () => parent.send({ type: 'stopping' });
  parent.on('serve', ({ level }, handle) => runtime.unit(MasterEntrance).admit(transportOn(handle), level));
  parent.on('lend', async () => {
    for (const [socket, identity] of runtime.unit(Handover).offers) {
      // With no descriptor left to lend it by, the next worker binds a socket of its own.
      await socket.lend((holder) => parent.send({ type: 'socket', identity }, handleOf(holder))).catch(() => {});
    }
    await parent.send({ type: 'lent' });
  });
}
