import https from 'node:https';
import tls from 'node:tls';
import { onTestFinished } from 'vitest';
import {
  type CertificateRequest,
  daysFromNow,
  der,
  type Identity,
  makeIdentity,
  sequence,
  signedPem,
} from '../../packages/cli/src/demo/certificate.ts';
import { Wire } from './wire.ts';

/** A fresh key and a certificate for `name`, self-signed unless it has an `issuer`. `pem` is both, as `crt` wants. */
export function certificate(name: string, request: Partial<CertificateRequest> = {}) {
  const identity = makeIdentity({ subject: [['CN', name]], dnsNames: [name], ...request });
  return { ...identity, cert: identity.certificate, pem: identity.certificate + identity.key };
}

export function authority(name: string, request: Partial<CertificateRequest> = {}) {
  return certificate(name, { isAuthority: true, dnsNames: [], ...request });
}

export function revocationList(issuer: Identity, ...revoked: Identity[]) {
  const entries = revoked.map(({ serial }) => sequence(der(0x02, serial), daysFromNow(-1)));
  return signedPem('X509 CRL', issuer.privateKey, (algorithm) => [
    algorithm,
    issuer.name,
    daysFromNow(-1),
    daysFromNow(7),
    ...(entries.length > 0 ? [sequence(...entries)] : []),
  ]);
}

export type TlsWire = Wire & { socket: tls.TLSSocket; session: Promise<Buffer> };

/** Settles when the handshake is through. It trusts any server, unless the options say otherwise. */
export function dialTls(port: number, options: tls.ConnectionOptions = {}) {
  return new Promise<TlsWire>((resolve, reject) => {
    const socket = tls.connect({ host: '127.0.0.1', port, rejectUnauthorized: false, ...options });
    onTestFinished(() => void socket.destroy());
    const session = new Promise<Buffer>((keep) => socket.once('session', keep));
    socket.once('error', reject);
    socket.once('secureConnect', () => resolve(Object.assign(new Wire(socket), { socket, session })));
  });
}

/** The body of one GET on a connection of its own, or `refused` if the handshake or the request comes to nothing. */
export async function getOverTls(port: number, options: tls.ConnectionOptions = {}, path = '/') {
  const wire = await dialTls(port, options).catch(() => undefined);
  return wire ? getOn(wire, path) : 'refused';
}

export async function getOn(wire: Wire, path = '/') {
  const reply = await wire.send(`GET ${path} HTTP/1.1\r\nhost: a.test\r\nconnection: close\r\n\r\n`).readToEnd();
  return reply ? reply.slice(reply.indexOf('\r\n\r\n') + 4) : 'refused';
}

/** An HTTPS server that answers with what it knows of each connection: SNI, client's name, ALPN and resumption. */
export async function httpsOrigin(options: https.ServerOptions) {
  const seen: string[] = [];
  const server = https.createServer(options, (request, response) => {
    const socket = request.socket as tls.TLSSocket;
    const facts = [socket.servername, socket.getPeerCertificate().subject?.CN, socket.alpnProtocol];
    seen.push(`${facts.map((fact) => fact || '-').join(' ')} ${socket.isSessionReused() ? 'resumed' : 'new'}`);
    response.end(seen.at(-1));
  });
  onTestFinished(() => server.close().closeAllConnections());
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const { port } = server.address() as { port: number };
  return { port, address: `127.0.0.1:${port}`, seen, server };
}
