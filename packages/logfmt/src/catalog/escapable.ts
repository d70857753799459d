import type { TagName } from './tags.ts';

const uriPart = (converters: string): string => `%[capture.req.uri,${converters}json(utf8s)]`;

/** A tag takes no converter. Inside a JSON string, these write the same value with its escapes. */
export const JSON_SAFE_ITEMS: Partial<Record<TagName, string>> = {
  r: `%HM ${uriPart('')} %HV`,
  HU: uriPart(''),
  HP: uriPart('field(1,?),'),
  HPO: uriPart('field(1,?),regsub(^[a-z]+://[^/]*,),'),
  HQ: uriPart('regsub(^[^?]*,),'),
};
