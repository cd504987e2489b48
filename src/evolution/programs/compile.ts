import type { Genes } from '../genomes/genome.js';
import { ContextStack } from '../trees/contexts.js';
import { CONSTANT, FIRST_ARGUMENT, FIRST_CALL, symbolOf } from '../trees/shape.js';
import { FIRST_PRIMITIVE, type Language } from './language.js';
import type { Operation } from './options.js';

/** Evaluates a subtree. It is also what a lazy function gets for an argument, at no cost. */
type Node = () => unknown;

/** Turns legal genes into nested closures, which unlike generated code run under any page's policy. */
export function compile(
  { shape, primitives }: Language,
  genes: Genes,
): (input: unknown) => unknown {
  const contexts = new ContextStack<Node, unknown>((node) => node());
  const bodies: Node[] = [];
  let input: unknown;
  let next = 0;

  function build(): Node {
    const gene = genes[next++];
    const symbol = symbolOf(gene);
    if (symbol === CONSTANT) return () => gene;
    const children: Node[] = [];
    while (children.length < shape.arities[symbol]) children.push(build());
    if (symbol < FIRST_ARGUMENT) {
      const { type } = shape.definitions[symbol - FIRST_CALL];
      const body = bodies[symbol - FIRST_CALL];
      return () => contexts.call(type, body, children);
    }
    if (symbol < FIRST_PRIMITIVE) return () => contexts.read(symbol - FIRST_ARGUMENT);
    const { run, lazy, readsInput } = primitives[symbol - FIRST_PRIMITIVE];
    if (children.length === 0) return () => run(input);
    if (!lazy) return applied(run, readsInput ? [...children, () => input] : children);
    const bound = run.bind(undefined, ...children);
    return readsInput ? () => bound(input) : bound;
  }

  while (bodies.length <= shape.definitions.length) bodies.push(build());
  const main = bodies[shape.definitions.length];
  return (given) => {
    // A program can be run from within its own run, as in a game against itself.
    const outer = input;
    input = given;
    try {
      return main();
    } finally {
      input = outer;
    }
  };
}

/** The usual arities are written out, which spares an array for each call. */
function applied(run: Operation, nodes: readonly Node[]): Node {
  const [a, b, c] = nodes;
  if (nodes.length === 1) return () => run(a());
  if (nodes.length === 2) return () => run(a(), b());
  if (nodes.length === 3) return () => run(a(), b(), c());
  return () => run(...nodes.map((node) => node()));
}
