import { DiffCommand } from '../../shell/lists/reading.ts';

export default class MapDiff extends DiffCommand {
  static override summary = 'Compare a running map with a file.';
  static override examples = ['haproxyctl map diff hosts.map', 'haproxyctl map diff hosts.map new.csv'];
}
