import { DeleteCommand } from '../../shell/lists/writing.ts';

export default class MapDelete extends DeleteCommand {
  static override summary = 'Delete entries from a map and its file.';
  static override examples = ['haproxyctl map del hosts.map a.test b.test'];
}
