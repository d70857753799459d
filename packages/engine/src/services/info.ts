import type { Feature } from '../load/loader.ts';

export const info: Feature = {
  keywords: [],
  commands: [
    {
      name: 'show info',
      usage: '',
      help: 'show the state of the process',
      level: 'user',
      run: ({ runtime }) =>
        `Name: HAProxy\nVersion: 2.6.12\nNbthread: ${runtime.threads.count}\nPid: ${process.pid}\nDriver: ${runtime.driver.name}\n`,
    },
  ],
};
