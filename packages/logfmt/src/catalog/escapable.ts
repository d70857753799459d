import type { TagName } from './tags.ts';

const uriPart = (converters: string): string => `%[capture.req.uri,${converters}json(utf8s)]`;

/** A tag takes no converter. Inside a JSON string, these write its value escaped, less a URI's scheme and host. */
export const JSON_SAFE_ITEMS: Partial<Record<TagName, string>> = {
  r: `%HM ${uriPart('')} %HV`,
  HU: uriPart(''),
  HP: uriPart('field(1,?),'),
  HPO: uriPart('field(1,?),'),
  HQ: uriPart('regsub(^[^?]*,),'),
};
