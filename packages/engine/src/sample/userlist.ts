import type { Section, Word } from '../config/model.ts';
import { quoted } from '../config/text.ts';
import { type Arguments, ConfigError } from '../load/arguments.ts';
import { each, keywordTable } from '../load/keywords.ts';
import type { Feature, Site } from '../load/loader.ts';
import { secretsEqual } from './bytes.ts';
import { cryptLike } from './crypt.ts';

type PasswordCheck = (password: string) => boolean;

interface User {
  readonly accepts: PasswordCheck;
  readonly groups: string[];
}

export class Userlist {
  readonly users = new Map<string, User>();

  accepts(user: string, password: string): boolean {
    return this.users.get(user)?.accepts(password) ?? false;
  }

  groupsOf(user: string): readonly string[] {
    return this.users.get(user)?.groups ?? [];
  }
}

export class Userlists {
  readonly byName = new Map<string, Userlist>();

  find(name: string): Userlist | undefined {
    return this.byName.get(name);
  }
}

/** A hash takes milliseconds by design, and a client sends its password with every request: remember the right one. */
function hashedCheck(args: Arguments): PasswordCheck {
  const stored = args.text('a hashed password');
  const crypt = cryptLike(stored);
  if (!crypt) args.fail('this is no password hash that the engine can check here', "make one with 'openssl passwd -6'");
  let known: string | undefined;
  return (password) => {
    if (known !== undefined) return secretsEqual(password, known);
    if (secretsEqual(crypt(password), stored)) known = password;
    return known !== undefined;
  };
}

function nameList(args: Arguments): Word[] {
  const { text, place } = args.word('names, with commas between them');
  return text.split(',').flatMap((name) => (name ? { text: name, place } : []));
}

function readUser(args: Arguments): { name: Word; accepts: PasswordCheck; groups: Word[] } {
  const name = args.word('a name');
  let accepts: PasswordCheck = () => false;
  let groups: Word[] = [];
  while (args.more) {
    const option = args.oneOf(['password', 'insecure-password', 'groups']);
    if (option === 'groups') groups = nameList(args);
    else if (option === 'password') accepts = hashedCheck(args);
    else accepts = secretsEqual.bind(undefined, args.text('a password'));
  }
  return { name, accepts, groups };
}

const KEYWORDS = keywordTable('userlist', {
  users: each('user', readUser),
  groups: each('group', (args) => ({ name: args.text('a name'), users: args.accept('users') ? nameList(args) : [] })),
});

function readUserlist(section: Section, site: Site): Userlist {
  const { users, groups } = KEYWORDS.read(section, site);
  const list = new Userlist();
  const missing = (kind: string, { text, place }: Word): never => {
    throw new ConfigError(`userlist ${quoted(section.name)} has no ${kind} named ${quoted(text)}`, place);
  };
  for (const { name, accepts, groups: wanted } of users) {
    const known = wanted.map((word) =>
      groups.some((group) => group.name === word.text) ? word.text : missing('group', word),
    );
    if (list.users.has(name.text))
      site.loader.warn(name.place, `user ${quoted(name.text)} is declared twice; the first counts`);
    else list.users.set(name.text, { accepts, groups: known });
  }
  for (const { name, users: members } of groups) {
    for (const member of members) (list.users.get(member.text) ?? missing('user', member)).groups.push(name);
  }
  return list;
}

export const userlistFeature: Feature = {
  keywords: [KEYWORDS],
  configure(site) {
    const { byName } = site.runtime.unit(Userlists);
    for (const section of site.loader.claimSections('userlist')) {
      const list = site.loader.attempt(() => readUserlist(section, site)) ?? new Userlist();
      if (!byName.has(section.name)) byName.set(section.name, list);
    }
  },
};
