import { fromBase64, lowerCase } from '../bytes.ts';
import type { Call } from '../call.ts';
import type { Reader, SampleContext } from '../context.ts';
import { type FetchTable, fetch, plainFetch } from '../definitions.ts';
import { type Userlist, Userlists } from '../userlist.ts';
import { requestHead } from './heads.ts';

/** Under `option http-use-proxy-header`, a request that names its origin logs in to the proxy (RFC 9110, 11.7). */
export function isProxyRequest(context: SampleContext): boolean {
  return context.session.frontend.options.useProxyHeaders && !/^[/*]/.test(requestHead(context)?.target ?? '/');
}

/** What follows `scheme`, which is given in lower case, in a field such as `authorization`. */
function credentialsOf(context: SampleContext, scheme: string, named?: string): string | undefined {
  const field = named || (isProxyRequest(context) ? 'proxy-authorization' : 'authorization');
  const [, stated = '', credentials] = /^(\S+) +(.*)$/s.exec(requestHead(context)?.get(field) ?? '') ?? [];
  return lowerCase(stated) === scheme ? credentials : undefined;
}

/** RFC 7617. */
export const basicCredentials: Reader<{ user: string; password: string }> = (context) => {
  const pair = fromBase64(credentialsOf(context, 'basic') ?? '') ?? '';
  const colon = pair.indexOf(':');
  return colon < 0 ? undefined : { user: pair.slice(0, colon), password: pair.slice(colon + 1) };
};

function userlistArgument(call: Call): Userlist {
  const { byName } = call.site.runtime.unit(Userlists);
  return byName.get(call.text(0)) ?? call.unknown('userlist', call.text(0), byName.keys());
}

export const AUTHENTICATION: FetchTable = {
  http_auth: fetch('bool', (call) => {
    const users = userlistArgument(call);
    return (context) => {
      const given = basicCredentials(context);
      return given && users.accepts(given.user, given.password);
    };
  }),
  http_auth_group: fetch('str', (call) => {
    const users = userlistArgument(call);
    return (context) => {
      const given = basicCredentials(context);
      return given && users.accepts(given.user, given.password) ? given.user : undefined;
    };
  }),
  http_auth_user: plainFetch('str', (context) => basicCredentials(context)?.user),
  http_auth_pass: plainFetch('str', (context) => basicCredentials(context)?.password),
  http_auth_type: plainFetch('str', (context) => {
    if (basicCredentials(context)) return 'Basic';
    return credentialsOf(context, 'bearer') === undefined ? undefined : 'Bearer';
  }),
  http_auth_bearer: fetch('str', (call) => {
    const field = lowerCase(call.text(0, ''));
    return (context) => credentialsOf(context, 'bearer', field);
  }),
};
