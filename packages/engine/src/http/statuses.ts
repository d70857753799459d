import { STATUS_CODES } from 'node:http';

/** Where HAProxy's phrase is not Node's. */
const REASONS: Readonly<Record<number, string>> = {
  210: 'Content Different',
  310: 'Too many Redirects',
  400: 'Bad Request',
  408: 'Request Time-out',
  413: 'Request Entity Too Large',
  414: 'Request-URI Too Long',
  416: 'Requested range unsatisfiable',
  417: 'Expectation failed',
  418: "I'm a teapot",
  422: 'Unprocessable entity',
  424: 'Method failure',
  449: 'Retry With',
  450: 'Blocked by Windows Parental Controls',
  456: 'Unrecoverable Error',
  499: 'client has closed connection',
  502: 'Bad Gateway or Proxy Error',
  504: 'Gateway Time-out',
  505: 'HTTP Version not supported',
  506: 'Variant also negotiate',
  507: 'Insufficient storage',
  508: 'Loop detected',
  510: 'Not extended',
  511: 'Network authentication required',
  520: 'Web server is returning an unknown error',
};
const CLASSES = ['Other', 'Informational', 'Success', 'Redirection', 'Client Error', 'Server Error'];

/** The phrase for a status that a rule sets without one. */
export function reasonFor(status: number): string {
  return REASONS[status] ?? STATUS_CODES[status] ?? CLASSES[Math.floor(status / 100)] ?? 'Other';
}
