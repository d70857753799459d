import { GetCommand } from '../../shell/lists/reading.ts';

export default class MapGet extends GetCommand {
  static override summary = 'Show the entry with exactly this key, or the one that a lookup would hit.';
  static override examples = ['haproxyctl map get hosts.map a.test', 'haproxyctl map get hosts.map www.a.test --match'];
}
