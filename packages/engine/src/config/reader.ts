import { findKeyword, HEADERS, isProxyKind, keywordsOf } from './catalog/index.ts';
import type { Keyword } from './catalog/keyword.ts';
import { matchSyntax } from './catalog/syntax.ts';
import { didYouMean, Findings, inFileOrder } from './diagnostics.ts';
import { Environment, type ReadOptions } from './environment.ts';
import { Defaults, takes } from './inheritance.ts';
import { LIMITS } from './limits.ts';
import type { Config, OldLine, Setting, Source, Word } from './model.ts';
import { checkName } from './names.ts';
import { type Upgrade, upgradeLine } from './old-spellings/index.ts';
import { DefaultPath } from './paths.ts';
import { Preprocessor } from './preprocessor.ts';
import { SectionDraft } from './section-draft.ts';
import { reportMismatch, reportUnknownLine } from './settings.ts';
import { decodeSource, readSources } from './sources.ts';
import { quoted } from './text.ts';

/** Reads files and folders as one config. Throws a ConfigFileError if one cannot be read; all else is a diagnostic. */
export function readConfig(paths: readonly string[], options: ReadOptions = {}): Config {
  return parseConfig(readSources(paths), options);
}

/** Reads Latin-1 texts as one config. It knows the keywords of every release: `checkConfig` judges their arguments. */
export function parseConfig(sources: readonly Source[], options: ReadOptions = {}): Config {
  return new Reader(sources.map(decodeSource), options).read();
}

/** Lines that are kept apart from a section's settings. */
const STRUCTURAL = ['bind', 'stats socket', 'server', 'server-template', 'default-server'];

const textsOf = (words: readonly Word[]): string[] => words.map(({ text }) => text);

class Reader {
  readonly #findings = new Findings();
  readonly #environment: Environment;
  readonly #defaults: Defaults;
  readonly #defaultPath = new DefaultPath();
  readonly #global: SectionDraft;
  readonly #drafts: SectionDraft[] = [];
  readonly #oldLines: OldLine[] = [];
  #current: SectionDraft | undefined;
  #sawGlobal = false;
  #templateRoom: number = LIMITS.templateServers;

  constructor(
    readonly sources: readonly Source[],
    options: ReadOptions,
  ) {
    const files = sources.map(({ file }) => file);
    this.#environment = new Environment(options, files);
    this.#defaults = new Defaults(this.#environment.release, this.#findings);
    this.#global = new SectionDraft('global', '', { file: files[0] ?? '', line: 1, column: 1 }, this.#findings);
  }

  read(): Config {
    const sectionName = (): string => this.#current?.section.name || (this.#current?.section.kind ?? '');
    for (const source of this.sources) {
      this.#defaultPath.enterFile(source.file);
      for (const words of new Preprocessor(source, this.#environment, this.#findings, sectionName).lines()) {
        this.#readSpelling(words);
      }
      this.#leaveSection();
    }
    this.#global.close();
    return {
      global: this.#global.section,
      sections: this.#drafts.map(({ section }) => section),
      diagnostics: inFileOrder(this.#findings.list, this.sources),
      sources: this.sources,
      env: this.#environment.env,
      oldLines: this.#oldLines,
      baseDirectories: this.#defaultPath.changes,
    };
  }

  #readSpelling(words: Word[]): void {
    const draft = this.#current;
    const kind = HEADERS.get(words[0].text) ? words[0].text : (draft?.section.kind ?? '');
    const upgrade = upgradeLine(textsOf(words), { kind, mode: draft?.mode });
    if (upgrade) this.#readOld(words, upgrade);
    else this.#readLine(words);
  }

  #readOld(words: Word[], upgrade: Upgrade): void {
    const { keyword, removedIn, advice, rank } = upgrade;
    const { place } = words[0];
    if (upgrade.exact) {
      const asWord = (text: string): Word => words.find((word) => word.text === text) ?? { text, place };
      for (const [first, ...rest] of upgrade.lines) this.#readLine([{ text: first, place }, ...rest.map(asWord)], rank);
    } else if (HEADERS.get(words[0].text)) {
      this.#readLine(words.slice(0, 2));
    } else if (STRUCTURAL.includes(words[0].text)) {
      this.#readLine(words);
    } else {
      this.#current?.add({ keyword, negated: false, args: words.slice(keyword.split(' ').length), place }, rank);
    }
    this.#findings.warning(
      'old-spelling',
      words[0],
      `${upgrade.subject ?? `'${keyword}'`} was dropped in HAProxy ${removedIn}`,
      advice,
    );
    if (this.#current) this.#oldLines.push({ words, upgrade, section: this.#current.section });
  }

  #readLine(words: Word[], rank = 0): void {
    const header = HEADERS.get(words[0].text);
    if (header) this.#enterSection(header, words);
    else if (this.#current) this.#readSetting(this.#current, words, rank);
    else if (!words[0].unset) {
      const hint = didYouMean(words[0].text, HEADERS.names) ?? "every file starts with a section, such as 'global'";
      this.#findings.error('misplaced-keyword', words[0], `${quoted(words[0].text)} stands outside any section`, hint);
    }
  }

  #leaveSection(): void {
    if (this.#current !== this.#global) this.#current?.close();
    this.#current = undefined;
  }

  #enterSection(header: Keyword, [opener, ...args]: Word[]): void {
    this.#leaveSection();
    const kind = header.name;
    const { captures, mismatch } = matchSyntax(header.syntax, args);
    if (mismatch) reportMismatch(this.#findings, header, opener, mismatch);
    if (kind === 'global') {
      if (!this.#sawGlobal) Object.assign(this.#global.section, { place: opener.place });
      this.#sawGlobal = true;
      this.#current = this.#global;
      return;
    }
    const [name, from] = ['name', 'defaults'].map((type) => captures.find((capture) => capture.type === type)?.word);
    const defaults = isProxyKind(kind) ? this.#defaults.parentOf(kind, opener, from) : undefined;
    const legacy = defaults && {
      defaults,
      settings: this.#defaults.settingsFor(kind, defaults),
      serverOptions: kind === 'frontend' ? [] : this.#defaults.serverOptionsOf(defaults),
    };
    if (name) checkName(name, this.#findings);
    this.#current = new SectionDraft(kind, name?.text ?? '', opener.place, this.#findings, legacy);
    this.#drafts.push(this.#current);
    if (kind === 'defaults') this.#defaults.add(this.#current.section);
  }

  #readSetting(draft: SectionDraft, line: Word[], rank: number): void {
    const { kind } = draft.section;
    const prefix = line.length > 1 && ['no', 'default'].includes(line[0].text) ? line[0].text : undefined;
    const words = prefix ? line.slice(1) : line;
    const found = findKeyword(keywordsOf(kind), words, this.#environment.release);
    if (!found) {
      if (!words[0].unset && !words[1]?.unset) reportUnknownLine(kind, words, this.#findings);
      return;
    }
    const { keyword, args } = found;
    const setting: Setting = { keyword: keyword.name, negated: prefix === 'no', args, place: line[0].place };
    if (prefix && !keyword.negatable) {
      this.#findings.error('bad-argument', line[0], `'${prefix}' cannot stand before '${keyword.name}'`);
    } else if (isProxyKind(kind) && !this.#fitsProxy(draft, keyword, words[0])) {
      draft.ignored.push(setting);
    } else if (prefix === 'default') {
      draft.reset(keyword.name);
    } else if (STRUCTURAL.includes(keyword.name)) {
      this.#readStructural(draft, keyword, setting);
    } else {
      draft.add(setting, rank);
      if (kind === 'global') this.#environment.apply(keyword.name, textsOf(args));
      if (keyword.name === 'default-path') this.#defaultPath.set(setting);
    }
  }

  #fitsProxy({ section }: SectionDraft, keyword: Keyword, word: Word): boolean {
    const { name, side, strictSide, inDefaults } = keyword;
    if (section.kind === 'defaults' && (inDefaults === 'never' || (inDefaults === 'named' && !section.name))) {
      const [where, hint] =
        inDefaults === 'named'
          ? ["a 'defaults' section without a name", 'give the section a name, or move the line to a proxy']
          : ["a 'defaults' section", `move it to a ${side ?? 'proxy'}`];
      this.#findings.error('misplaced-keyword', word, `'${name}' is not allowed in ${where}`, hint);
      return false;
    }
    if (takes(section.kind, name, this.#environment.release)) return true;
    const message = `'${name}' is ${strictSide ? 'not allowed' : 'ignored'} in a ${section.kind}`;
    const hint = `move it to a '${side}' or 'listen' section`;
    this.#findings.report(strictSide ? 'error' : 'warning', 'misplaced-keyword', word, message, hint);
    return false;
  }

  #readStructural(draft: SectionDraft, keyword: Keyword, { args, place }: Setting): void {
    const { mismatch } = matchSyntax(keyword.syntax, args);
    if (mismatch) {
      if (!args.some(({ unset }) => unset)) reportMismatch(this.#findings, keyword, { place }, mismatch);
    } else if (keyword.name === 'server') draft.addServer(place, args);
    else if (keyword.name === 'default-server') draft.addServerDefaults(args);
    else if (keyword.name === 'server-template')
      this.#templateRoom -= draft.addTemplate(place, args, this.#templateRoom);
    else draft.addBind(place, args);
  }
}
