import { clock } from '../io/clock.ts';
import { reportFault } from '../io/faults.ts';
import { Timer } from '../io/timers.ts';
import type { Receiver } from '../io/transport.ts';
import { Inbox } from './inbox.ts';
import { type Line, PATIENCE_MS } from './line.ts';
import type { Peer } from './peer.ts';
import { Decoder } from './wire/decoder.ts';
import { Encoder } from './wire/encoder.ts';
import type { Version } from './wire/greeting.ts';
import { Complaint, Control, type Definition, type Message, ProtocolError } from './wire/messages.ts';

const HEARTBEAT_MS = 3000;

/** An established connection with a peer. Both sides push their changes, and either may ask for a lesson: all entries. */
export class Exchange implements Receiver {
  readonly encoder = new Encoder();
  readonly decoder: Decoder;
  readonly inboxes: readonly Inbox[];
  readonly heartbeat: Timer = new Timer({ onTimeout: () => this.#beat() });
  readonly silence: Timer = new Timer({ onTimeout: () => this.#onSilence() });
  /** The one that the peer has last defined. */
  currentInbox: Inbox | undefined;
  /** How many times it has looked for something to send. */
  turns = 0;
  readonly #inboxByRemoteId = new Map<number, Inbox>();
  /** They wait here while the transport is full, so that a peer that does not read cannot make them pile up. */
  readonly #controls = new Set<Control>();
  #lesson: Generator<void> | undefined;
  #nextTurn: NodeJS.Immediate | undefined;
  #closed = false;

  constructor(
    private readonly peer: Peer,
    private readonly line: Line,
    readonly version: Version,
  ) {
    this.decoder = new Decoder(peer.group.runtime.heads.bufferSize);
    this.inboxes = peer.outboxes.map(({ table }) => new Inbox(table));
    for (const outbox of peer.outboxes) outbox.rewind();
    line.transport.receiver = this;
    this.heartbeat.after(HEARTBEAT_MS);
    this.silence.after(PATIENCE_MS);
  }

  requestLesson(): void {
    this.#controls.add(Control.ResyncRequest);
    this.send();
  }

  /** From the next `send` on. */
  beginLesson(): void {
    this.#lesson ??= this.#teach();
  }

  /** Sends what is due. A long lesson or backlog goes in batches, between which traffic runs. */
  send(): void {
    if (this.#sendBatch()) this.#nextTurn ??= setImmediate(this.#takeTurn);
  }

  /** Sends as much as the connection will take at once. */
  flush(): void {
    while (this.#sendBatch());
  }

  close(): void {
    this.#closed = true;
    this.heartbeat.cancel();
    this.silence.cancel();
    clearImmediate(this.#nextTurn);
    this.line.close();
  }

  onData(bytes: Buffer, start: number, end: number): void {
    this.silence.after(PATIENCE_MS);
    try {
      for (const message of this.decoder.read(bytes.subarray(start, end))) {
        this.#handle(message);
        if (this.#closed) return;
      }
    } catch (error) {
      if (!(error instanceof ProtocolError)) throw error;
      this.encoder.complaint(error.complaint);
      this.#write();
      this.peer.counts.protocolErrors++;
      this.peer.onLost(error.message);
    }
    this.send();
  }

  onDrain(): void {
    this.send();
  }

  onEnd(): void {
    this.peer.onLost();
  }

  onError(): void {
    this.peer.onLost();
  }

  onConnected(): void {}

  #handle(message: Message): void {
    switch (message.kind) {
      case 'update':
        this.#inboxByRemoteId.get(message.table)?.receive(message.update);
        break;
      case 'definition':
        this.#define(message.definition);
        break;
      case 'acknowledgement':
        this.peer.outboxes.find(({ table }) => table.definition.id === message.table)?.acknowledge(message.id);
        break;
      case 'control':
        this.#obey(message.control);
        break;
      case 'complaint':
        this.peer.warn(`it found a message ${message.complaint === Complaint.SizeLimit ? 'too large' : 'unreadable'}`);
    }
  }

  /** As with HAProxy, a table that this side lacks, or has with another key, is passed over. */
  #define(remote: Definition): void {
    const inbox = this.inboxes.find(({ table }) => table.definition.name === remote.name);
    this.currentInbox = inbox?.connect(remote) ? inbox : undefined;
    if (this.currentInbox) this.#inboxByRemoteId.set(remote.id, this.currentInbox);
    else this.#inboxByRemoteId.delete(remote.id);
    if (inbox && !this.currentInbox) this.peer.warn(`its table '${remote.name}' has another type or length of key`);
  }

  #obey(control: Control): void {
    const { peer } = this;
    if (control === Control.Heartbeat) peer.counts.heartbeatsReceived++;
    else if (control === Control.ResyncRequest) this.beginLesson();
    else if (control === Control.ResyncConfirmed) peer.onConfirmed();
    else {
      peer.counts.confirmations++;
      this.#controls.add(Control.ResyncConfirmed);
      peer.group.learning.onLessonEnd(peer, control === Control.ResyncFinished);
    }
  }

  *#teach(): Generator<void> {
    for (const outbox of this.peer.outboxes) yield* outbox.teach(this.encoder, this.version);
    this.encoder.control(this.peer.group.learning.isOver ? Control.ResyncFinished : Control.ResyncPartial);
  }

  /** Gives whether there is more to send, and room for it. */
  #sendBatch(): boolean {
    const { encoder, line } = this;
    if (this.#closed || line.transport.full) return false;
    this.turns++;
    for (const control of this.#controls) encoder.control(control);
    this.#controls.clear();
    for (const inbox of this.inboxes) inbox.acknowledge(encoder);
    const more = this.#writeLesson() || this.#writeChanges();
    this.#write();
    return more;
  }

  #writeLesson(): boolean {
    for (let count = 0; this.#lesson && count < this.peer.group.batchSize; count++) {
      if (this.#lesson.next().done) this.#lesson = undefined;
    }
    return this.#lesson !== undefined;
  }

  #writeChanges(): boolean {
    const { isLocal, group, outboxes } = this.peer;
    // A change sent to the teacher could cross its older value, and leave each side with the other's.
    if (isLocal || group.learning.teacher === this.peer) return false;
    let more = false;
    for (const outbox of outboxes) more = outbox.push(this.encoder, this.version, group.batchSize) || more;
    return more;
  }

  #write(): void {
    const bytes = this.encoder.take();
    if (bytes.length === 0) return;
    this.line.transport.write(bytes, 0, bytes.length);
    this.heartbeat.after(HEARTBEAT_MS);
  }

  readonly #takeTurn = (): void => {
    this.#nextTurn = undefined;
    clock.tick();
    try {
      this.send();
    } catch (error) {
      reportFault(error, () => this.peer.onLost());
    }
  };

  #beat(): void {
    this.peer.counts.heartbeatsSent++;
    this.#controls.add(Control.Heartbeat);
    this.send();
  }

  #onSilence(): void {
    this.peer.counts.silences++;
    this.peer.onLost(`it has been silent for ${PATIENCE_MS / 1000} seconds`);
  }
}
