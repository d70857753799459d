// A process that sends its parent the sockets that it was started with. See `duplicateThroughChild`.
import { Socket } from 'node:net';
import { handleOf } from './handles.ts';

const FIRST = 4;

for (let index = 0; index < Number(process.argv[2]); index++) {
  process.send?.(index, handleOf(new Socket({ fd: FIRST + index, readable: false, writable: false })));
}
