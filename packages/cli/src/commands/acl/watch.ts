import { WatchCommand } from '../../shell/lists/writing.ts';

export default class AclWatch extends WatchCommand {
  static override summary = 'Sync an ACL whenever a file changes.';
  static override examples = ['haproxyctl acl watch deny.acl'];
}
