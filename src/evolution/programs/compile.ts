import { ContextStack } from '../trees/contexts.js';
import { CONSTANT, FIRST_ARGUMENT, FIRST_CALL, symbolOf } from '../trees/shape.js';
import { FIRST_PRIMITIVE, type Language, type Primitive } from './language.js';

/** Evaluates a subtree. A terminal is the user's very function, and no other node reads the argument. */
type Node = (input?: unknown) => unknown;

/** Where a program's nodes find the input of the run under way. */
interface Frame {
  input: unknown;
}

/** Legal genes as nested closures, which unlike generated code run under any page's policy. */
export class Compiled implements Frame {
  input: unknown = undefined;
  readonly #language: Language;
  readonly #genes: readonly number[];
  readonly #contexts = new ContextStack<Node, unknown>((node) => node(this.input));
  /** The definitions' bodies, and then the main tree. */
  readonly #trees: Node[] = [];
  readonly #main: Node;
  #next = 0;

  constructor(language: Language, genes: readonly number[]) {
    this.#language = language;
    this.#genes = genes;
    while (this.#next < genes.length) this.#trees.push(this.#build(false));
    this.#main = this.#trees[this.#trees.length - 1];
  }

  run(input: unknown): unknown {
    // A program can be run from within its own run, as in a game against itself.
    const outer = this.input;
    const main = this.#main;
    this.input = input;
    try {
      return main(input);
    } finally {
      this.input = outer;
    }
  }

  /** The next subtree. One that is `deferred` goes to a lazy function, which passes it nothing. */
  #build(deferred: boolean): Node {
    const { shape, primitives } = this.#language;
    const gene = this.#genes[this.#next++];
    const symbol = symbolOf(gene);
    if (symbol === CONSTANT) return fixed(gene);
    const primitive = symbol >= FIRST_PRIMITIVE ? primitives[symbol - FIRST_PRIMITIVE] : undefined;
    const arity = shape.arities[symbol];
    if (primitive && arity === 0) return deferred ? fed(primitive.run, this) : primitive.run;
    const children: Node[] = [];
    while (children.length < arity) children.push(this.#build(primitive?.lazy ?? false));
    if (!primitive) return this.#link(symbol, children);
    return primitive.lazy ? lazily(primitive, children, this) : eagerly(primitive, children, this);
  }

  /** A call of a definition, or one of its arguments. */
  #link(symbol: number, children: readonly Node[]): Node {
    const contexts = this.#contexts;
    if (symbol >= FIRST_ARGUMENT) return () => contexts.read(symbol - FIRST_ARGUMENT);
    const { type } = this.#language.shape.definitions[symbol - FIRST_CALL];
    const body = this.#trees[symbol - FIRST_CALL];
    return () => contexts.call(type, body, children);
  }
}

function fixed(value: unknown): Node {
  return () => value;
}

function fed(terminal: Node, frame: Frame): Node {
  return () => terminal(frame.input);
}

function itself(input: unknown): unknown {
  return input;
}

/** The usual arities are written out, which spares an array for each call. */
function eagerly({ run, readsInput }: Primitive, children: readonly Node[], frame: Frame): Node {
  const nodes = readsInput ? [...children, itself] : children;
  const [a, b, c] = nodes;
  if (nodes.length === 1) return () => run(a(frame.input));
  if (nodes.length === 2) return () => run(a(frame.input), b(frame.input));
  if (nodes.length === 3) return () => run(a(frame.input), b(frame.input), c(frame.input));
  return () => run(...nodes.map((node) => node(frame.input)));
}

function lazily({ run, readsInput }: Primitive, children: readonly Node[], frame: Frame): Node {
  const [a, b, c] = children;
  if (children.length === 2) return readsInput ? () => run(a, b, frame.input) : () => run(a, b);
  if (children.length === 3)
    return readsInput ? () => run(a, b, c, frame.input) : () => run(a, b, c);
  return readsInput ? () => run(...children, frame.input) : () => run(...children);
}
