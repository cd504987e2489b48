import { below, type Random } from '../../support/random.js';
import { childrenOf, CONSTANT, type Edit, geneOf, symbolOf } from './shape.js';
import type { Span } from './span.js';
import { grow, pick } from './vocabulary.js';

const DEEPEST_MUTATION = 5;

/** Each keeps every node's type, and gives nothing where it finds no way to. */
type Mutation = (span: Span, random: Random) => Edit | undefined;

/** Koza's mutation: a new subtree in place of an old one. */
const regrow: Mutation = (span, random) => {
  const { vocabulary, tree } = span;
  const type = vocabulary.typeCount > 1 ? span.typeAt(span.chooseNode(random)) : 0;
  const depth = 1 + below(DEEPEST_MUTATION, random);
  const nodes: number[] = [];
  grow(vocabulary, nodes, { tree, type, depth, room: vocabulary.shape.maxNodes }, false, random);
  return [span.chooseOfType(type, random) as number, nodes];
};

const replaceSymbol: Mutation = (span, random) => {
  const { vocabulary, tree, genes } = span;
  const node = span.anyNode(random);
  const type = span.typeAt(node);
  if (!span.isBranch(node)) {
    const nodes: number[] = [];
    vocabulary.end(nodes, tree, type, random);
    return [node, nodes];
  }
  const symbol = pick(vocabulary.branches(tree, type), random);
  if (String(vocabulary.takes[symbol]) !== String(vocabulary.takes[symbolOf(genes[node])])) {
    return undefined;
  }
  return [node, span.subtree(node).with(0, geneOf(symbol))];
};

/** Makes a subtree the child of a new node. */
const wrap: Mutation = (span, random) => {
  const { vocabulary, tree } = span;
  const node = span.anyNode(random);
  const type = span.typeAt(node);
  const parents = vocabulary
    .branches(tree, type)
    .filter((symbol) => vocabulary.takes[symbol].includes(type));
  if (parents.length === 0) return undefined;
  const symbol = pick(parents, random);
  const takes = vocabulary.takes[symbol];
  const kept = pick(
    [...takes.keys()].filter((place) => takes[place] === type),
    random,
  );
  const nodes = [geneOf(symbol)];
  takes.forEach((taken, place) => {
    if (place === kept) nodes.push(...span.subtree(node));
    else vocabulary.end(nodes, tree, taken, random);
  });
  return [node, nodes];
};

/** Puts a child in the place of its parent. */
const hoist: Mutation = (span, random) => {
  const node = span.find((each) => span.isBranch(each), random);
  if (node === undefined) return undefined;
  const heirs = childrenOf(span.vocabulary.shape, span.genes, node).filter(
    (child) => span.typeAt(child) === span.typeAt(node),
  );
  return heirs.length === 0 ? undefined : [node, span.subtree(pick(heirs, random))];
};

const tune: Mutation = (span, random) => {
  const { vocabulary, genes } = span;
  const node = span.find((each) => symbolOf(genes[each]) === CONSTANT, random);
  if (node === undefined) return replaceSymbol(span, random);
  return [node, [vocabulary.nudge(genes[node], span.typeAt(node), random)]];
};

export const TREE_MUTATIONS = [regrow, replaceSymbol, wrap, hoist, tune];
