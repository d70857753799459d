import { GetCommand } from '../../shell/lists/reading.ts';

export default class AclGet extends GetCommand {
  static override summary = 'Show exactly this pattern, or the one that a sample would match.';
  static override examples = [
    'haproxyctl acl get deny.acl 192.0.2.0/24',
    'haproxyctl acl get deny.acl 192.0.2.7 --match',
  ];
}
