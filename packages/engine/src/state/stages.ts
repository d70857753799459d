import type { Session } from '../stream/session.ts';
import type { Stream } from '../stream/stream.ts';

export enum Outcome {
  /** Go on to the next step. */
  Next,
  /** Run this step again when more data comes, when the time of `hasTimeLeft` is up, or on `wake`. */
  Wait,
  /** The step has answered, ended or taken over the stream. */
  Stop,
}

export type Step = (stream: Stream) => Outcome;
/** A step that gives `Wait` calls `session.proceed()` when it is through, or `session.fail()`. */
export type SessionStep = (session: Session) => Outcome;

/**
 * What a proxy does, in the order in which it happens. Features add their steps while loading, so a feature that is
 * not configured costs nothing. Stages marked (HTTP) are left out for TCP streams.
 */
export class Stages {
  /** `tcp-request connection`, before any handshake. */
  readonly connection: SessionStep[] = [];
  /** `tcp-request session`, after the listener's handshakes. */
  readonly session: SessionStep[] = [];

  /** (HTTP) As a frontend, on the request as it came: captures. */
  readonly arrival: Step[] = [];
  /** `tcp-request content`. Like the three stages after it, it runs for the frontend and then for the backend. */
  readonly inspect: Step[] = [];
  /** (HTTP) Before the rules: `monitor-uri`, `http-buffer-request`. */
  readonly prepare: Step[] = [];
  /** (HTTP) `http-request`. */
  readonly requestRules: Step[] = [];
  /** (HTTP) The stats page, and `redirect`. */
  readonly answer: Step[] = [];
  /** As a frontend: `use_backend`. A step sets `stream.chosenBackend`. */
  readonly route: Step[] = [];

  /** As a backend: persistence and `use-server`. */
  readonly select: Step[] = [];
  /** (HTTP) Headers for the server, for the frontend and then for the backend. */
  readonly forward: Step[] = [];
  /** (HTTP) As a backend, on each connection to a server, just before the head is sent. These cannot wait. */
  readonly send: ((stream: Stream) => void)[] = [];

  /** As a backend: L7 retries, `tcp-response content`, `stick store-response`. */
  readonly inspectResponse: Step[] = [];
  /** (HTTP) As a frontend, on the response as it came: captures. */
  readonly responseArrival: Step[] = [];
  /** (HTTP) `http-response`. Like the stages after it, it runs for the backend and then for the frontend. */
  readonly responseRules: Step[] = [];
  /** (HTTP) Cookies. */
  readonly decorate: Step[] = [];
  /** When the response is as the rules want it: cache, compression, `logasap`. */
  readonly deliver: Step[] = [];
  /** (HTTP) `http-after-response`: also on the proxy's own replies. These cannot wait. */
  readonly afterResponse: Step[] = [];

  /** When a stream has ended, whatever the outcome: for the backend and then for the frontend. */
  readonly end: ((stream: Stream) => void)[] = [];
  /** As a frontend, when a connection fails before it has a stream. */
  readonly sessionError: ((session: Session) => void)[] = [];
}
