import { IpAddress } from '../../io/ip.ts';
import { type ConverterTable, converter } from '../definitions.ts';
import { applyMask, parseMask } from '../pattern/network.ts';

export const ADDRESSES: ConverterTable = {
  ipmask: converter('addr', 'addr', (call) => {
    const mask4 = call.parsed(0, 'an IPv4 mask', (text) => parseMask(text, 4));
    const mask6 = call.stated(1) ? call.parsed(1, 'an IPv6 mask', (text) => parseMask(text, 6)) : undefined;
    return (address) => {
      if (address.holdsV4) return applyMask(IpAddress.v4(address.word3), mask4);
      return mask6 && applyMask(address, mask6);
    };
  }),
};
