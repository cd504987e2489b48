// Two forms of a tree as text: prefix words for files, and a formula for people.
import { positionalName } from '../../data/table/names.js';
import { InputError, quote } from '../../support/errors.js';
import { bounded, isBounded, shortestOf } from '../numbers.js';
import { nameInText, NUMBER } from '../text.js';
import {
  ADD,
  childrenOf,
  CONSTANT,
  DIV,
  FIRST_ARGUMENT,
  FIRST_CALL,
  FIRST_INPUT,
  geneOf,
  type Grammar,
  IF,
  OPERATORS,
  rootsOf,
  SUB,
  symbolOf,
  treesInUse,
} from './symbols.js';

const ARGUMENTS = ['a', 'b', 'c', 'd'];
const SIGNS = ['+', '-', '*', '/'];

/** How tightly a part of a formula holds together. */
const [SUM, PRODUCT, ATOM] = [0, 1, 2];

function wordOf({ definitions }: Grammar, symbol: number): string | undefined {
  if (symbol >= FIRST_INPUT) return positionalName(symbol - FIRST_INPUT);
  if (symbol >= FIRST_ARGUMENT) return ARGUMENTS[symbol - FIRST_ARGUMENT];
  if (symbol < FIRST_CALL) return OPERATORS[symbol - ADD];
  const definition = definitions[symbol - FIRST_CALL];
  return definition && `${definition.type[0]}${symbol - FIRST_CALL + 1}`;
}

/** Each tree in prefix order, such as `add x1 f1 x2 0.5`. The main tree is last. */
export function toWords(grammar: Grammar, genes: Float32Array, at: number): string[] {
  const roots = rootsOf(grammar, genes, at);
  const word = (gene: number): unknown => wordOf(grammar, symbolOf(gene)) ?? shortestOf(gene);
  return roots
    .slice(1)
    .map((end, tree) => Array.from(genes.subarray(roots[tree], end), word).join(' '));
}

/** The reverse of `toWords`. It checks that each text is one whole tree, and no more than that. */
export function fromWords(grammar: Grammar, trees: readonly string[]): Float32Array {
  const { arities, definitions } = grammar;
  if (trees.length !== definitions.length + 1) {
    throw new InputError(`There are ${trees.length} trees in place of ${definitions.length + 1}.`);
  }
  const symbols = new Map(Array.from(arities, (_, symbol) => [wordOf(grammar, symbol), symbol]));
  const genes: number[] = [];
  for (const tree of trees) {
    let open = 1;
    for (const word of tree.match(/\S+/g) ?? []) {
      if (open === 0) throw new InputError(`The tree ${quote(tree)} goes on after its end.`);
      const symbol = symbols.get(word) ?? CONSTANT;
      if (symbol === CONSTANT && !(NUMBER.test(word) && isBounded(Math.fround(Number(word))))) {
        throw new InputError(`The tree ${quote(tree)} cannot hold ${quote(word)}.`);
      }
      genes.push(symbol === CONSTANT ? bounded(Number(word)) : geneOf(symbol));
      open += arities[symbol] - 1;
    }
    if (open > 0) throw new InputError(`The tree ${quote(tree)} ends too soon.`);
  }
  return Float32Array.from(genes);
}

/** The score, and then each definition that it uses. Brackets keep the order of the operations. */
export function toFormula(
  grammar: Grammar,
  genes: Float32Array,
  columns: readonly string[],
): string[] {
  const roots = rootsOf(grammar, genes, 0);
  let divides = false;

  function write(node: number, taken: readonly string[], needed = SUM): string {
    const symbol = symbolOf(genes[node]);
    if (symbol === CONSTANT) return String(shortestOf(genes[node]));
    if (symbol >= FIRST_INPUT) return nameInText(columns[symbol - FIRST_INPUT], taken);
    if (symbol >= FIRST_ARGUMENT) return ARGUMENTS[symbol - FIRST_ARGUMENT];
    const children = childrenOf(grammar, genes, node);
    if (symbol > DIV) {
      const parts = children.map((child) => write(child, taken));
      if (symbol === IF) parts.splice(0, 2, `${parts[0]} > ${parts[1]}`);
      return `${wordOf(grammar, symbol)}(${parts.join(', ')})`;
    }
    divides ||= symbol === DIV;
    const [own, tighter] = symbol <= SUB ? [SUM, PRODUCT] : [PRODUCT, ATOM];
    const [left, right] = [write(children[0], taken, own), write(children[1], taken, tighter)];
    const text = `${left} ${SIGNS[symbol - ADD]} ${right.startsWith('-') ? `(${right})` : right}`;
    return own < needed ? `(${text})` : text;
  }

  const lines = treesInUse(genes, roots).map((tree) => {
    if (tree === grammar.definitions.length) return `score = ${write(roots[tree], [])}`;
    const names = ARGUMENTS.slice(0, grammar.definitions[tree].arity);
    const head = `${wordOf(grammar, FIRST_CALL + tree)}(${names.join(', ')})`;
    return `${head} = ${write(roots[tree], names)}`;
  });
  return divides ? [...lines, 'A division by 0 gives 1.'] : lines;
}
