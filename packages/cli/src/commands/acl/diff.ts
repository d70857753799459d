import { DiffCommand } from '../../shell/lists/reading.ts';

export default class AclDiff extends DiffCommand {
  static override summary = 'Compare a running ACL with a file.';
  static override examples = ['haproxyctl acl diff deny.acl', 'haproxyctl acl diff deny.acl feed.txt'];
}
