import { appendFileSync, writeFileSync } from 'node:fs';
import net from 'node:net';
import { driverScenario as scenario } from '../support/proxy.ts';
import { dial, rawOrigin } from '../support/wire.ts';
import * as h from './support.ts';
const { fields: f, headers: H, data: D } = h;
const wait = (ms) => new Promise((r) => setTimeout(r, ms));
const show = (s) => { const b = Buffer.from(s, 'latin1'); const o = []; if (s.startsWith('HTTP')) return s.slice(0,150); for (let i = s.startsWith('PRI')?24:0; i + 9 <= b.length;) { const l = b.readUIntBE(i, 3), t = b[i + 3]; if (t != 4 && t != 8) o.push(['D','H','','RST','','','','GO'][t] + b.readUInt32BE(i+5) + (b[i + 4] & 1 ? '!' : '') + (t == 3 || t == 7 ? '=' + b[i + 8 + l] : '')); i += 9 + l; } return o.join(' '); };
scenario('probe', async (start, target) => {
  const out = `/tmp/h2/${target.replace('/','-')}.txt`; writeFileSync(out, '');
  const origin = await rawOrigin();
  const proxy = await start(`listen web\n bind @1\n timeout client 700\n timeout server 5s\n option http-server-close\n log-format "%ST %tsc %r %B %U %[fc_http_major] %[bc_http_major] %[var(txn.f)] %b"\n http-request set-var(txn.f) http_first_req\n http-request reject if { path /reject }\n http-request silent-drop if { path /drop }\n http-request set-uri http://b/c if { path /uri }\n http-request set-path /x if { path /path }\n http-request replace-uri a b if { path /rep }\n server s ${origin.address}\n listen back\n bind @2\n log-format "%ST %tsc %r %B %[fc_http_major] %[bc_http_major] %[res.ver]"\n server s ${origin.address} proto h2\nlisten only\n bind @3 proto h2\n timeout client 200\n option httplog`.replace(' %[res.ver]',''));
  const P = { ':method': 'POST' };
  const S = h.frame(4,0,0);
  const G = 'GET /p HTTP/1.1\r\nhost: a\r\n\r\n';
  const cases: any[] = [
    ['get', H(1, f({}, ['cookie','a=1'],['x','y'],['cookie','b=2'],['host','other'],['te','trailers'])), h.OK],
    ['port', H(1, f({':authority':'a.test:80'})), h.OK],
    ['noauth', H(1, f({':authority':undefined},['host','h'])), h.OK],
    ['ftp', H(1, f({':scheme':'ftp'})), h.OK],
    ['star', H(1, f({':method':'OPTIONS',':path':'*'})), h.OK],
    ['uri', H(1, f({':path':'/uri'})), h.OK], ['path', H(1, f({':path':'/path'})), h.OK],['rep', H(1, f({':path':'/rep'})), h.OK],
    ['post0', H(1, f(P)), h.OK],
    ['chunk', H(1, f(P), false) + D(1, 'abc', false) + H(1, [['t','1']]), h.OK],
    ['cl', H(1, f(P,['content-length','3']), false) + D(1, 'abc'), h.OK],
    ['short', H(1, f(P,['content-length','5']), false) + D(1, 'abc')],
    ['long', H(1, f(P,['content-length','2']), false) + D(1, 'abc')],
    ['clend', H(1, f(P,['content-length','2']))],
    ['crlf', H(1, f({},['x','a\r\nb: c']))], ['upper', H(1, f({},['X','a']))], ['conn', H(1, f({},['connection','close']))],
    ['path sp', H(1, f({':path':'/a b'}))], ['hash', H(1, f({':path':'/a#b'}))],['hi', H(1, f({':path':'/a\xe9'})),h.OK],['auth', H(1, f({':authority':'a/b'})),h.OK],
    ['many', H(1, f({},...Array.from({length:120},(_, i)=>['x'+i,'a'])))],
    ['connerr', D(0,'a')],
    ['reject', H(1, f({':path':'/reject'}))], ['drop', H(1, f({':path':'/drop'}))],
    ['rst', H(1, f()), undefined, (c) => c.send(h.reset(1))],
    ['rst up', H(1, f(P), false), undefined, (c) => c.send(h.reset(1,0))],
    ['rst mid', H(1, f()), h.OK.slice(0,-1), (c) => c.send(h.reset(1))],
    ['close', H(1, f()), undefined, (c) => c.close()],
    ['half', H(1, f()), undefined, async (c,s) => {c.shutdown(); await wait(60); s.send(h.OK)}],
    ['srv cut', H(1, f()), h.OK.slice(0,-1), (c,s) => s.close()],
    ['early', H(1, f(P), false), h.OK, (c,s)=>s.close()],
    ['stall', H(1, f(P), false), undefined, ()=>wait(900)],
    ['ws', H(1, [[':protocol','websocket'],...f({':method':'CONNECT'})], false), undefined],
    ['connect', H(1, [[':method','CONNECT'],[':authority','a:443']], false), 'HTTP/1.1 200 OK\r\n\r\nhi', (c,s)=>{c.send(D(1,'yo')); s.close()}],
    ['b bare', G, S + H(1, [[':status','200']]), undefined, 2],
    ['b body', G, S + H(1, [[':status','200']], false)+D(1,'x'), undefined, 2],
    ['b bad', G, S + H(1, [[':status','200'],['X','y']]), undefined, 2],
    ['b short', G, S + H(1, [[':status','200'],['content-length','5']], false), (c,s)=>s.send(D(1,'x')), 2],
    ['b rst', G, S + h.reset(1,7), undefined, 2],
    ['b rst0', G, S + H(1, [[':status','200']], false)+D(1,'x',false), (c,s)=>s.send(h.reset(1,0)), 2],
    ['b h1', G, h.OK, undefined, 2],
    ['b abort', G, S + H(1, [[':status','200']], false), async (c,s)=>{c.reset(); await wait(50); s.send(D(1,'x',false))}, 2],
    ['o junk', G, undefined, undefined, 3], ['o idle', '', undefined, ()=>wait(400), 3], ['o close', '', undefined, (c)=>c.close(), 3],
    ['o idle2', h.PREFACE+S, undefined, ()=>wait(400), 3],
  ];
  for (const [name, send, answer, then, n] of cases.filter(([n])=>/^(b |get|rst|short)/.test(n))) {
    const before = origin.wires.length, lb = proxy.output.stdout.length;
    const c = n ? (await dial(proxy.ports[n])).send(send) : await h.dialFrames(proxy.port, send);
    await wait(name=='get'?900:150);
    const s = origin.wires[before];
    if (answer) { if (answer.startsWith(S)) { s.send(S); await wait(80); } s?.send(answer.replace(S,'')); await wait(100); }
    if (then) { await then(c, s); await wait(150); }
    appendFileSync(out, `${name}: C[${JSON.stringify(show(c.unread))}${c.ended?' END':''}] S[${JSON.stringify(n==2?show(s.unread):s?.unread)}${s?.ended?' END':''}] L${JSON.stringify(proxy.output.stdout.slice(lb))}\n`);
    c.close(); s?.close(); await wait(60);
  }
  appendFileSync(out, proxy.output.stderr.slice(0,3000));
});
