import { loadNative } from '../io/drivers.ts';
import { keywordTable, last } from '../load/keywords.ts';
import type { Feature } from '../load/loader.ts';
import { type Command, Refusal } from '../services/cli/command.ts';
import { Handover } from './handover.ts';

/** The console's lines about the config. */
export class StartupLog {
  text = '';
}

/** Only a stats socket with `expose-fd listeners` has one. */
class Exposure {
  send: ((fd: number, descriptors: number[]) => void) | undefined;
}

const options = keywordTable('bind', { exposes: last('expose-fd', (args) => args.oneOf(['listeners'])) });

const commands: Command[] = [
  {
    name: 'show startup-logs',
    usage: '',
    help: 'show the warnings and notices of the start',
    level: 'user',
    run: ({ runtime }) => runtime.unit(StartupLog).text,
  },
  {
    name: '_getsocks',
    usage: '',
    help: 'pass the listening sockets to a process that was started with -x',
    level: 'user',
    run({ runtime, stream: { session } }) {
      const exposure = session.listener.findUnit(Exposure);
      if (!exposure) throw new Refusal("This socket does not have 'expose-fd listeners'.");
      if (!exposure.send || session.transport.fd < 0 || session.transport.localAddress().ip) {
        throw new Refusal('Sockets can only be passed over a Unix socket, and not by the node driver.');
      }
      exposure.send(
        session.transport.fd,
        runtime.unit(Handover).offers.map(([{ fd }]) => fd),
      );
    },
  },
];

export const processCommands: Feature = {
  keywords: [options],
  commands,
  configureListener(listener, site) {
    if (listener.proxy !== site.runtime.global || !options.read(listener.line, site).exposes) return;
    const exposure = listener.unit(Exposure);
    site.runtime.onStart(async () => {
      exposure.send = (await loadNative(() => import('../io/native/passing.ts')))?.sendDescriptors;
    });
  },
};
