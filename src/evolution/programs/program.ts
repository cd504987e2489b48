import { readNumbers } from '../genomes/genome.js';
import { endOf, symbolOf } from '../trees/shape.js';
import { Compiled } from './compile.js';
import type { Language } from './language.js';
import { formatProgram } from './notation.js';

/** An individual of a {@link programGenome}. */
export interface Program<Input = unknown, Output = unknown> {
  /** Evaluates the main tree. Terminals get `input`, and may change it. */
  run(input?: Input): Output;
  /** The nodes of all its trees. */
  readonly size: number;
  /** That of its deepest tree, where a lone node has depth 1. */
  readonly depth: number;
  /** One line, which the genome's `read` turns back into this program. */
  toString(): string;
}

export class TreeProgram<Input, Output> implements Program<Input, Output> {
  readonly size: number;
  readonly #language: Language;
  readonly #genes: readonly number[];
  #compiled: Compiled | undefined;

  constructor(language: Language, genes: Float64Array, at: number) {
    const { shape } = language;
    let end = at;
    for (let tree = 0; tree <= shape.definitions.length; tree++) end = endOf(shape, genes, end);
    this.size = end - at;
    this.#language = language;
    this.#genes = readNumbers(genes, at, this.size);
  }

  get depth(): number {
    const { arities } = this.#language.shape;
    const waiting: number[] = [];
    let deepest = 0;
    for (const gene of this.#genes) {
      const depth = waiting.pop() ?? 1;
      deepest = Math.max(deepest, depth);
      for (let child = 0; child < arities[symbolOf(gene)]; child++) waiting.push(depth + 1);
    }
    return deepest;
  }

  run(input?: Input): Output {
    return (this.#compiled ??= new Compiled(this.#language, this.#genes)).run(input) as Output;
  }

  toString(): string {
    return formatProgram(this.#language, this.#genes, 0);
  }

  toJSON(): string {
    return this.toString();
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }
}
