import type { Matrix } from '../../data/dataset.js';
import { clamp } from '../../support/arrays.js';
import { bounded, LARGEST } from '../numbers.js';
import { Linker } from './linker.js';
import {
  ADD,
  CONSTANT,
  DIV,
  FIRST_INPUT,
  FIRST_SLOT,
  type Grammar,
  IF,
  MAX,
  MIN,
  MUL,
  rootsOf,
  SMALLEST_DIVISOR,
  SUB,
  symbolOf,
  treesInUse,
} from './symbols.js';

/** An operator, and the cells of up to four operands. */
const STEP_WORDS = 5;

/** A formula as a function of its constants, in f64, with derivatives by reverse accumulation. */
export class Tape {
  /** Where its constants stand among the genes. */
  readonly places: number[] = [];
  /** The constants, then the inputs that it reads, and then the result of each step. */
  readonly cells: Float64Array;
  /** After `differentiate`: the derivative of the score by each cell. */
  readonly slopes: Float64Array;
  readonly #inputs: number[];
  readonly #steps: Int32Array;
  readonly #firstResult: number;

  constructor(grammar: Grammar, genes: Float32Array) {
    const roots = rootsOf(grammar, genes, 0);
    // With each constant replaced by its number, the linked code says which one it reads.
    const numbered = genes.slice();
    const inputs = new Set<number>();
    for (const tree of treesInUse(genes, roots)) {
      for (let node = roots[tree]; node < roots[tree + 1]; node++) {
        const symbol = symbolOf(genes[node]);
        if (symbol === CONSTANT) numbered[node] = this.places.push(node) - 1;
        if (symbol >= FIRST_INPUT) inputs.add(symbol - FIRST_INPUT);
      }
    }
    this.#inputs = [...inputs];
    this.#firstResult = this.places.length + inputs.size;
    const linker = new Linker(grammar);
    linker.link(numbered, 0);
    const slots: number[] = [];
    const cellOf = (gene: number): number => {
      const symbol = symbolOf(gene);
      if (symbol === CONSTANT) return gene;
      if (symbol < FIRST_INPUT) return slots[symbol - FIRST_SLOT + 1];
      return this.places.length + this.#inputs.indexOf(symbol - FIRST_INPUT);
    };
    const steps: number[] = [];
    for (let at = 0, cell = this.#firstResult; at < linker.length; cell++) {
      const head = linker.code[at++];
      const operands = head % 8 === IF ? 4 : 2;
      const [a, b, c = 0, d = 0] = Array.from(linker.code.subarray(at, (at += operands)), cellOf);
      steps.push(head % 8, a, b, c, d);
      slots[head >> 3] = cell;
    }
    this.#steps = Int32Array.from(steps);
    this.cells = new Float64Array(this.#firstResult + steps.length / STEP_WORDS);
    this.slopes = new Float64Array(this.cells.length);
  }

  score({ values, inputs }: Matrix, row: number): number {
    const { cells } = this;
    const steps = this.#steps;
    let cell = this.places.length;
    for (const input of this.#inputs) cells[cell++] = bounded(values[row * inputs + input]);
    for (let at = 0; at < steps.length; at += STEP_WORDS) {
      const a = cells[steps[at + 1]];
      const b = cells[steps[at + 2]];
      const operator = steps[at];
      let result: number;
      if (operator === ADD) result = a + b;
      else if (operator === SUB) result = a - b;
      else if (operator === MUL) result = a * b;
      else if (operator === DIV) result = Math.abs(b) < SMALLEST_DIVISOR ? 1 : a / b;
      else result = cells[this.#chosen(at, a, b)];
      cells[cell++] = clamp(result, -LARGEST, LARGEST);
    }
    return cells[cell - 1];
  }

  /** Fills `slopes` for the row that was scored last. */
  differentiate(): void {
    const { cells, slopes } = this;
    const steps = this.#steps;
    slopes.fill(0)[cells.length - 1] = 1;
    for (let cell = cells.length - 1; cell >= this.#firstResult; cell--) {
      const slope = slopes[cell];
      if (slope === 0 || Math.abs(cells[cell]) === LARGEST) continue;
      const at = (cell - this.#firstResult) * STEP_WORDS;
      const operator = steps[at];
      const a = steps[at + 1];
      const b = steps[at + 2];
      if (operator <= SUB) {
        slopes[a] += slope;
        slopes[b] += operator === ADD ? slope : -slope;
      } else if (operator === MUL) {
        slopes[a] += slope * cells[b];
        slopes[b] += slope * cells[a];
      } else if (operator !== DIV) slopes[this.#chosen(at, cells[a], cells[b])] += slope;
      else if (Math.abs(cells[b]) >= SMALLEST_DIVISOR) {
        slopes[a] += slope / cells[b];
        slopes[b] -= (slope * cells[cell]) / cells[b];
      }
    }
  }

  /** The cell that a `min`, a `max` or an `if` passes on. */
  #chosen(at: number, a: number, b: number): number {
    const steps = this.#steps;
    if (steps[at] === MIN) return steps[at + (a <= b ? 1 : 2)];
    if (steps[at] === MAX) return steps[at + (a >= b ? 1 : 2)];
    return steps[at + (a > b ? 3 : 4)];
  }
}
