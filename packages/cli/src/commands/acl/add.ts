import { Args } from '@oclif/core';
import { nameArg, writeFlags } from '../../shell/lists/flags.ts';
import { ListCommand } from '../../shell/lists/list-command.ts';

export default class AclAdd extends ListCommand {
  static override summary = 'Add a pattern to an ACL and its file, unless it is there.';
  static override examples = ['haproxyctl acl add deny.acl 192.0.2.0/24'];
  static override hiddenAliases = ['acl:set'];
  static override args = { name: nameArg, pattern: Args.string({ required: true }) };
  static override flags = writeFlags;

  async run(): Promise<void> {
    const { args, flags } = await this.parse(AclAdd);
    const list = await this.list(args.name, flags);
    await this.change(flags, (options) => list.set(args.pattern, '', options));
  }
}
