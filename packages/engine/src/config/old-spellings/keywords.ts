import { byHand, exactly, type OldSpelling, RANK, type Successor, type UpgradeContext } from './spelling.ts';

const MOST_THREADS = 64;

function renamed(keyword: string, removedIn: string): OldSpelling {
  return { removedIn, successor: (args) => exactly(`Write '${keyword}' instead.`, [...keyword.split(' '), ...args]) };
}

function dropped(reason: string, removedIn: string): OldSpelling {
  return { removedIn, successor: () => exactly(`Remove the line: ${reason}.`) };
}

function withoutSuccessor(advice: string, removedIn: string): OldSpelling {
  return { removedIn, successor: () => byHand(advice) };
}

function addressInHeader(kind: string): OldSpelling {
  return {
    removedIn: '1.6',
    successor: ([name, address, ...rest]) =>
      address?.includes(':') || address?.startsWith('/')
        ? {
            ...exactly("Move the address to a 'bind' line.", [kind, name], ['bind', address, ...rest]),
            subject: `the address on a '${kind}' line`,
          }
        : undefined,
  };
}

function nbproc([count = '']: readonly string[]): Successor {
  if (count === '1') return exactly('Remove the line: there is always one process, with a thread for each CPU.');
  const advice = "Write 'nbthread' instead: threads have taken the place of processes.";
  return /^[1-9]\d*$/.test(count) && Number(count) <= MOST_THREADS
    ? exactly(advice, ['nbthread', count])
    : byHand(advice);
}

/** Releases that have a single process still take a set of processes that includes it and names no other. */
function lastUseOfProcesses(sets: readonly string[]): string {
  return sets.every((set) => /^(1|all|odd|even)(\/|$)/.test(set)) ? '2.7' : '2.5';
}

const BIND_PROCESS: OldSpelling = {
  removedIn: '2.7',
  successor: (sets) => ({
    ...exactly('Remove the line: there is only one process.'),
    removedIn: lastUseOfProcesses(sets),
  }),
};

/** The `process` option of a `bind` or `stats socket` line. */
function processOption(keyword: string): OldSpelling {
  return {
    removedIn: '2.7',
    successor(args) {
      const at = args.findIndex((word, index) => word === 'process' && /^(\d|all|odd|even)/.test(args[index + 1]));
      if (at < 1) return undefined;
      const threads = args[at + 1].split('/')[1];
      const options = args.toSpliced(at, 2, ...(threads ? ['thread', threads] : []));
      const advice = threads ? `Write 'thread ${threads}' instead.` : "Remove 'process': there is only one.";
      return {
        ...exactly(advice, [...keyword.split(' '), ...options]),
        keyword: 'process',
        removedIn: lastUseOfProcesses([args[at + 1]]),
      };
    },
  };
}

function monitorNet([network]: readonly string[], { kind, mode = 'http' }: UpgradeContext): Successor {
  const action = mode === 'http' ? 'http-request return status 200' : 'tcp-request connection reject';
  const rule = `'${action} if { src ${network ?? 'NETWORK'} }'`;
  if (kind === 'defaults' || !network) return byHand(`Write ${rule} as the first rule of each frontend.`);
  return exactly(`Write ${rule} as the first rule.`, [...action.split(' '), 'if', '{', 'src', network, '}']);
}

/** `appsession COOKIE len N timeout T [request-learn] [prefix] [mode path-parameters|query-string]` */
function appsession([cookie, ...options]: readonly string[], { kind }: UpgradeContext): Successor {
  const advice = "Write a 'stick-table' of strings, 'stick store-response res.cook(NAME)' and 'stick match' instead.";
  const [length, timeout] = [options[1], options[3]];
  const isPlain = options[0] === 'len' && options[2] === 'timeout' && timeout && /^[\w.-]+$/.test(cookie);
  // With `prefix` the cookie's name is only a beginning, which no fetch can look for.
  if (!isPlain || options.includes('prefix') || kind === 'defaults') return byHand(advice);
  const learn = options.includes('request-learn') ? 'on' : 'match';
  const parameter = options.includes('query-string') ? `url_param(${cookie})` : `url_param(${cookie},;)`;
  return exactly(
    advice,
    ['stick-table', 'type', 'string', 'len', length, 'size', '1m', 'expire', timeout],
    ['stick', 'store-response', `res.cook(${cookie})`],
    ['stick', learn, `req.cook(${cookie})`],
    ['stick', learn, parameter],
  );
}

/** Headers and a body that follow the version, after line ends. */
function checkWithHeaders([method, uri, version = '']: readonly string[]): Successor | undefined {
  if (!version.includes('\r\n')) return undefined;
  return { ...splitCheck(method, uri, version), subject: "text after the version in 'option httpchk'" };
}

function splitCheck(method: string, uri: string, version: string): Successor {
  const advice = "Give the headers with 'http-check send hdr NAME VALUE'.";
  const [plainVersion, ...lines] = version.replace(/(\r\n)+$/, '').split('\r\n');
  const headers = lines.map((line) => /^([\w-]+):\s*(\S.*)$/.exec(line));
  if (headers.includes(null)) return byHand(`${advice} A body goes after 'body'.`);
  const option = ['option', 'httpchk', method, uri, plainVersion];
  const send = headers.flatMap((header) => (header ? ['hdr', header[1], header[2].replaceAll('%', '%%')] : []));
  return send.length > 0 ? exactly(advice, option, ['http-check', 'send', ...send]) : exactly(advice, option);
}

export const GLOBAL_KEYWORDS: Record<string, OldSpelling> = {
  debug: dropped("start HAProxy with '-d' to debug", '2.3'),
  nbproc: { removedIn: '2.5', successor: nbproc },
  nosepoll: dropped('that poller is gone', '1.5'),
  'stats bind-process': BIND_PROCESS,
  'stats socket': processOption('stats socket'),
  'tune.chksize': dropped("checks use 'tune.bufsize'", '2.5'),
};

export const PROXY_KEYWORDS: Record<string, OldSpelling> = {
  appsession: { removedIn: '1.6', successor: appsession },
  bind: processOption('bind'),
  'bind-process': BIND_PROCESS,
  block: { ...renamed('http-request deny', '2.1'), rank: RANK.block },
  clitimeout: renamed('timeout client', '2.1'),
  contimeout: renamed('timeout connect', '2.1'),
  frontend: addressInHeader('frontend'),
  grace: withoutSuccessor("Write 'grace' in the global section: it then delays the stop of all proxies.", '2.5'),
  listen: addressInHeader('listen'),
  'mode health': withoutSuccessor("Write 'mode http' and 'http-request return status 200' instead.", '2.3'),
  'monitor-net': { removedIn: '2.3', rank: RANK.monitor, successor: monitorNet },
  'option forceclose': renamed('option httpclose', '2.1'),
  'option http-tunnel': dropped('every request is now analysed', '2.1'),
  'option http-use-htx': dropped('HTX is always used', '2.5'),
  'option http_proxy': withoutSuccessor("Write 'http-request set-dst' and 'http-request set-uri' instead.", '2.5'),
  'option httpchk': { removedIn: '2.7', successor: checkWithHeaders },
  'option independant-streams': renamed('option independent-streams', '2.1'),
  redisp: renamed('option redispatch', '2.1'),
  redispatch: renamed('option redispatch', '2.1'),
  srvtimeout: renamed('timeout server', '2.1'),
  'timeout appsession': withoutSuccessor("Give the time as the 'expire' of a 'stick-table'.", '1.6'),
  'timeout clitimeout': renamed('timeout client', '2.1'),
  'timeout contimeout': renamed('timeout connect', '2.1'),
  'timeout srvtimeout': renamed('timeout server', '2.1'),
};
