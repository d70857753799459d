import { Args } from '@oclif/core';
import { nameArg, writeFlags } from '../../shell/lists/flags.ts';
import { ListCommand } from '../../shell/lists/list-command.ts';

export default class MapSet extends ListCommand {
  static override summary = 'Add or change an entry, in a map and its file.';
  static override examples = ['haproxyctl map set hosts.map a.test api'];
  static override args = {
    name: nameArg,
    key: Args.string({ required: true }),
    value: Args.string({ required: true }),
  };
  static override flags = writeFlags;

  async run(): Promise<void> {
    const { args, flags } = await this.parse(MapSet);
    const list = await this.list(args.name, flags);
    await this.change(flags, (options) => list.set(args.key, args.value, options));
  }
}
