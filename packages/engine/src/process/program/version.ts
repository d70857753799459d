import { machine, release, type } from 'node:os';
import { availableDrivers } from '../../io/drivers.ts';
import { ENGINE_VERSION, REFERENCE } from '../../state/product.ts';
import { engineBuild } from '../build.ts';

/** Scripts take the release from the third word of the first line. */
export function describeVersion(): string {
  return `HAProxy version ${REFERENCE.version} ${REFERENCE.date} - compatible engine of haproxyctl ${ENGINE_VERSION}
This is an independent project, not part of HAProxy.
Running on: ${type()} ${release()} ${machine()}
`;
}

export async function describeBuild(): Promise<string> {
  const { features } = await engineBuild();
  return `Feature list : ${features.map((feature) => `+${feature}`).join(' ')}
Running on Node version : ${process.versions.node}
Running on OpenSSL version : OpenSSL ${process.versions.openssl}
Available drivers, best first : ${(await availableDrivers()).join(' ')}
`;
}
