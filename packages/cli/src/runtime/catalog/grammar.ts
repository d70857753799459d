/**
 * The notation for a command's arguments: `word` stands for itself and `<slot>` for a word of some kind. `[…]` is
 * optional, `{…}` is a group, `|` separates choices inside either, and `...` repeats what is before it.
 */
export type Term = { literal: string } | { slot: string };

type Node = Term | { choices: Node[][]; repeats: boolean };

function parseChoices(tokens: string[]): Node[][] {
  const choices: Node[][] = [[]];
  for (let token = tokens.shift(); token && token !== ']' && token !== '}'; token = tokens.shift()) {
    const sequence = choices[choices.length - 1];
    if (token === '|') choices.push([]);
    else if (token === '[') sequence.push({ choices: [...parseChoices(tokens), []], repeats: false });
    else if (token === '{') sequence.push({ choices: parseChoices(tokens), repeats: false });
    else if (token === '...') sequence.push({ choices: [sequence.slice(-1), []], repeats: true });
    else sequence.push(token.startsWith('<') ? { slot: token.slice(1, -1) } : { literal: token });
  }
  return choices;
}

/** Each way in which `nodes` can start: the first term, then what follows it. An empty list is a way to end. */
function starts(nodes: Node[], entered: Node[] = []): Node[][] {
  const [first, ...rest] = nodes;
  if (!first || !('choices' in first)) return [nodes];
  if (entered.includes(first)) return [];
  return first.choices.flatMap((choice) =>
    starts(
      [...choice, ...(first.repeats && choice.length > 0 ? [first] : []), ...rest],
      first.repeats ? [...entered, first] : entered,
    ),
  );
}

/** Slots such as `<@version>` and `<data.type>` take only words with their prefix. */
function accepts(term: Term, word: string): boolean {
  return 'literal' in term ? term.literal === word : word.startsWith(/^(?:@|data\.)/.exec(term.slot)?.[0] ?? '');
}

function specificity(term: Term): number {
  return 'literal' in term ? 2 : Number(!accepts(term, ''));
}

export interface Expectation {
  /** What may come next. */
  next: Term[];
  /** The arguments so far make a whole command. */
  complete: boolean;
  /** The word that filled each slot, such as `{ table: 'web' }`. */
  filled: Record<string, string>;
}

/** Where a grammar stands after the given arguments. Nothing is next, and it is not complete, if they do not fit. */
export function expectAfter(grammar: string, args: string[]): Expectation {
  const tokens = grammar.match(/\.\.\.|<[^>]+>|[[\]{}|]|[^\s[\]{}|]+?(?=\.\.\.|[\s[\]{}|]|$)/g) ?? [];
  let ways = starts([{ choices: parseChoices([...tokens]), repeats: false }]);
  const filled: Record<string, string> = {};
  for (const word of args) {
    const fitting = ways.filter(([term]) => term && accepts(term as Term, word)) as [Term, ...Node[]][];
    const best = Math.max(...fitting.map(([term]) => specificity(term)));
    const taken = fitting.filter(([term]) => specificity(term) === best);
    for (const [term] of taken) if ('slot' in term) filled[term.slot] = word;
    ways = [...new Map(taken.flatMap(([, ...rest]) => starts(rest)).map((way) => [JSON.stringify(way), way])).values()];
  }
  const terms = ways.flatMap((way) => way.slice(0, 1) as Term[]);
  const next = [...new Map(terms.map((term) => [JSON.stringify(term), term])).values()];
  return { next, complete: ways.some((way) => way.length === 0), filled };
}
