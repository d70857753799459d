import { NEWEST_RELEASE, RELEASES, type Release } from '@haproxyctl/logfmt';
import { Args, Flags } from '@oclif/core';
import { loadSettings } from '../settings/settings.ts';

export const formatArgument = Args.string({
  required: true,
  description: 'A format, or a whole config line that begins with its directive.',
});

export const targetFlag = Flags.option({ options: RELEASES, summary: 'The HAProxy release. Default: the newest.' })();

export const modeFlag = Flags.option({ options: ['http', 'tcp'] as const, summary: 'The mode of the proxy.' })({
  default: 'http',
});

/** `--target`, else the one that the settings give the linter. */
export async function releaseFor(target: Release | undefined): Promise<Release> {
  return target ?? (await loadSettings()).lint?.target ?? NEWEST_RELEASE;
}
