import { type BindLine, parseAddress } from '@haproxyctl/engine/config';

/** Whether another machine could connect to one of a line's addresses. A name or a variable is not held against it. */
export function listensOnNetwork({ address }: BindLine): boolean {
  if (address.unset) return false;
  return address.text.split(',').some((text) => {
    const parsed = parseAddress(text);
    return parsed.kind === 'ip' && !parsed.isName && !/^(127\.|::1$)/.test(parsed.host);
  });
}

/** Whether it lets in only clients with a certificate. */
export function verifiesClients({ settings }: BindLine): boolean {
  return settings.some(({ keyword, args }) => keyword === 'verify' && args[0]?.text === 'required');
}
