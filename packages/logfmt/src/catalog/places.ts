/** Where an expression can stand, in the order in which a stream passes them, and then the places outside a stream. */
const PLACES = [
  'frontend-tcp-connection',
  'frontend-tcp-session',
  'frontend-tcp-request',
  'frontend-http-request',
  'frontend-http-request-body',
  'frontend-use-backend',
  'backend-tcp-request',
  'backend-http-request',
  'backend-http-request-body',
  'backend-use-server',
  'server-source',
  'backend-tcp-response',
  'backend-http-response',
  'backend-http-response-body',
  'backend-stick-store',
  'frontend-tcp-response',
  'frontend-http-response',
  'frontend-http-response-body',
  'log',
  'check',
  'config',
  'cli',
] as const;

export type Place = (typeof PLACES)[number];

const between = (first: Place, last: Place): Place[] => PLACES.slice(PLACES.indexOf(first), PLACES.indexOf(last) + 1);
const RESPONSE_END = 'frontend-http-response-body';

/** The data that a fetch reads, and the places at which that data exists. */
export const SCOPES = {
  constant: { needs: 'nothing', places: [...PLACES] },
  process: { needs: 'a running process', places: [...between('frontend-tcp-connection', 'check'), 'cli'] },
  connection: { needs: 'a connection', places: between('frontend-tcp-connection', 'check') },
  frontend: { needs: 'a frontend', places: between('frontend-tcp-connection', 'log') },
  session: { needs: 'a finished handshake', places: between('frontend-tcp-session', 'log') },
  transaction: { needs: 'a transaction', places: between('frontend-tcp-request', 'log') },
  request: { needs: 'the request', places: between('frontend-tcp-request', 'server-source') },
  message: {
    needs: 'the request or the response',
    places: [...between('frontend-tcp-request', RESPONSE_END), 'check'],
  },
  backend: { needs: 'a chosen backend', places: between('backend-tcp-request', 'check') },
  transfer: { needs: 'a request on its way to a server', places: between('backend-use-server', 'log') },
  server: { needs: 'a chosen server', places: between('server-source', 'check') },
  serverConnection: { needs: 'an answer from the server', places: between('backend-tcp-response', 'check') },
  response: { needs: 'the response', places: [...between('backend-tcp-response', RESPONSE_END), 'check'] },
  final: { needs: 'a finished stream', places: ['log'] },
} satisfies Record<string, { needs: string; places: Place[] }>;

export type Scope = keyof typeof SCOPES;
