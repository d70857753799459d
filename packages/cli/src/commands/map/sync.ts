import { SyncCommand } from '../../shell/lists/writing.ts';

export default class MapSync extends SyncCommand {
  static override summary = 'Make a map and its file equal to the input, atomically.';
  static override examples = [
    'haproxyctl map sync /etc/haproxy/hosts.map new.map',
    'haproxyctl map sync hosts.map new.json --dry-run',
  ];
}
