import { SyncCommand } from '../../shell/lists/writing.ts';

export default class AclSync extends SyncCommand {
  static override summary = 'Make an ACL and its file equal to the input, atomically.';
  static override examples = [
    'haproxyctl acl sync deny.acl feed.txt',
    'haproxyctl acl sync deny.acl more.json --merge',
  ];
}
