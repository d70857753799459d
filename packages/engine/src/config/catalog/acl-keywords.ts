export const MATCH_METHODS = 'found bool int ip bin len str beg sub dir dom end reg regm'.split(' ');

const FETCH_OF: Record<string, string> = { hdr: 'req.hdr', shdr: 'res.hdr', cook: 'req.cook', scook: 'res.cook' };
const SHORTHAND = /^(base|path|url|urlp|s?hdr|s?cook)_(beg|dir|dom|end|len|reg|sub)$|^(ssl_fc_sni)_(end|reg)$/;

/** What a keyword that only ACLs know stands for: `hdr_beg` is `req.hdr` with the method `beg`. */
export function expandAclKeyword(name: string): { fetch: string; method: string } | undefined {
  const match = SHORTHAND.exec(name);
  if (!match) return undefined;
  const stem = match[1] ?? match[3];
  return { fetch: FETCH_OF[stem] ?? stem, method: match[2] ?? match[4] };
}

/** The method that an ACL without `-m` uses for each type of sample. */
export const METHOD_OF_TYPE: Record<string, string> = {
  bool: 'bool',
  sint: 'int',
  addr: 'ip',
  ipv4: 'ip',
  ipv6: 'ip',
  str: 'str',
  meth: 'str',
};
