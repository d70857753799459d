import { WatchCommand } from '../../shell/lists/writing.ts';

export default class MapWatch extends WatchCommand {
  static override summary = 'Sync a map whenever a file changes.';
  static override examples = ['haproxyctl map watch hosts.map', 'haproxyctl map watch hosts.map /srv/routes.csv'];
}
