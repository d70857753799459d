import { randomInt } from 'node:crypto';
import { Timer } from '../io/timers.ts';
import type { PeerGroup } from './group.ts';
import { PATIENCE_MS } from './line.ts';
import type { Peer } from './peer.ts';

/**
 * How a new process fills its tables. It waits for the process that it replaces, if there is one. Failing that, it
 * asks its peers one at a time, until one that is up to date has taught it. A stage with no teacher lasts 5 seconds.
 */
export class Learning {
  stage: 'predecessor' | 'peers' | 'over' = 'predecessor';
  teacher: Peer | undefined;
  readonly timer: Timer = new Timer({ onTimeout: () => this.#enter(this.stage === 'predecessor' ? 'peers' : 'over') });
  /** They have taught all that they know, but were learning themselves. */
  readonly #exhausted = new Set<Peer>();

  constructor(private readonly group: PeerGroup) {}

  get isOver(): boolean {
    return this.stage === 'over';
  }

  start(hasPredecessor: boolean): void {
    this.#enter(hasPredecessor ? 'predecessor' : 'peers');
  }

  /** Asks nobody any more. The stage stays, since it says how much this process's own lessons are worth. */
  stop(): void {
    this.teacher = undefined;
    this.timer.cancel();
  }

  onConnected(peer: Peer): void {
    // The old process teaches without being asked.
    if (this.stage === 'predecessor' && peer.isLocal) this.#assign(peer);
    else this.#ask();
  }

  onLessonEnd(peer: Peer, isUpToDate: boolean): void {
    if (peer !== this.teacher) return;
    this.#exhausted.add(peer);
    this.#enter(isUpToDate ? 'over' : 'peers');
  }

  onLost(peer: Peer): void {
    if (peer === this.teacher) this.#enter(this.stage);
  }

  #enter(stage: Learning['stage']): void {
    const { remotePeers } = this.group;
    const waited = this.stage === 'predecessor';
    this.stop();
    this.stage = stage === 'peers' && remotePeers.length === 0 ? 'over' : stage;
    if (!this.isOver) this.timer.after(PATIENCE_MS);
    // Any earlier, a call would take the old process's place at each peer while that still has changes to send.
    if (waited && stage !== 'predecessor') for (const peer of remotePeers) peer.dial();
    this.#ask();
  }

  #ask(): void {
    if (this.stage !== 'peers' || this.teacher) return;
    const candidates = this.group.remotePeers.filter((peer) => peer.exchange && !this.#exhausted.has(peer));
    if (candidates.length === 0) return;
    const teacher = candidates[randomInt(candidates.length)];
    this.#assign(teacher);
    teacher.exchange?.requestLesson();
  }

  #assign(teacher: Peer): void {
    this.teacher = teacher;
    this.timer.cancel();
  }
}
