import { Release, type Sink } from '../http/endpoint.ts';
import type { Stream } from './stream.ts';

const NOWHERE: Sink = { sendHead() {}, sendData() {}, sendEnd() {}, full: false };

/** For a stream whose response is under way: ends it once nothing more is to pass in either direction. */
export function finishIfDone(stream: Stream): void {
  const { request, response } = stream;
  if (!response.done) {
    if (stream.isTunnel && request.ended) stream.watchTimeouts();
  } else if (request.ended) {
    stream.finish(Release.Complete);
  } else if (stream.service) {
    stream.finish(Release.Close);
  } else if (stream.isTunnel) {
    // Only `mode tcp` lets a client go on sending after the server has closed.
    if (stream.isHttp) stream.finish(Release.Close);
    else stream.watchTimeouts();
  } else if (response.hungUp && response.producer) {
    dropRestOfRequest(stream);
  }
}

/**
 * The server has answered early, and has gone. A close would reset a client that is still sending, and many read no
 * response until they have sent it all (RFC 9112, 9.6). HTTP/2 can ask its client to stop instead.
 */
function dropRestOfRequest(stream: Stream): void {
  const { request } = stream;
  if (request.head?.version === '2.0') {
    stream.finish(Release.Close);
    return;
  }
  stream.leaveServer(Release.Close);
  request.sink = NOWHERE;
  request.resume();
}
