import { DeleteCommand } from '../../shell/lists/writing.ts';

export default class AclDelete extends DeleteCommand {
  static override summary = 'Delete patterns from an ACL and its file.';
  static override examples = ['haproxyctl acl del deny.acl 192.0.2.7'];
}
