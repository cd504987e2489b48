import {
  CONSTANT,
  endOf,
  FIRST_ARGUMENT,
  FIRST_CALL,
  FIRST_INPUT,
  FIRST_SLOT,
  geneOf,
  type Grammar,
  MAX,
  MOST_ARGUMENTS,
  symbolOf,
} from './symbols.js';

/** The target of the last instruction, which is the score and needs no slot. */
const OUTPUT = -1;

/** A call under way. A function has its arguments' operands, and a macro their nodes. */
interface OpenCall {
  readonly macro: boolean;
  readonly arguments: number[];
  readonly caller: OpenCall | undefined;
}

/**
 * Turns a well-formed individual into straight code for the kernels, by walking it once with its
 * context stack. An instruction is the number `operator + 8 · (slot + 1)`, and then an operand for each
 * child: a constant, an input or a slot of the stack, written as genes are. The last one is under 8.
 */
export class Linker {
  /** The last individual's code is the first `length` of these. */
  readonly code: Float32Array;
  length = 0;
  /** The nodes that it visits for a row. Linking gives up once they pass the limit. */
  steps = 0;
  /** The slots of the stack that it needs. */
  slots = 0;
  readonly #grammar: Grammar;
  readonly #roots: Int32Array;
  #genes: Float32Array = new Float32Array();
  #next = 0;

  constructor(grammar: Grammar) {
    this.#grammar = grammar;
    this.#roots = new Int32Array(grammar.definitions.length);
    // A step gives at most an operator and an operand, and a bare leaf is copied.
    this.code = new Float32Array(2 * grammar.maxSteps + MOST_ARGUMENTS);
  }

  link(genes: Float32Array, at: number): void {
    this.#genes = genes;
    this.#next = at;
    this.length = this.steps = this.slots = 0;
    for (let tree = 0; tree < this.#roots.length; tree++) {
      this.#roots[tree] = this.#next;
      this.#next = endOf(this.#grammar, genes, this.#next);
    }
    const result = this.#visit(undefined, OUTPUT, 0);
    if (symbolOf(result) !== FIRST_SLOT + OUTPUT) this.#emit(MAX, OUTPUT, result, result);
  }

  /** Links the next subtree, with the slots from `free` on to spare. Returns its operand. */
  #visit(context: OpenCall | undefined, target: number, free: number): number {
    if (++this.steps > this.#grammar.maxSteps) return 0;
    const gene = this.#genes[this.#next++];
    const symbol = symbolOf(gene);
    if (symbol === CONSTANT || symbol >= FIRST_INPUT) return gene;
    if (symbol < FIRST_CALL) return this.#operate(symbol, context, target, free);
    if (symbol < FIRST_ARGUMENT) return this.#call(symbol - FIRST_CALL, context, target, free);
    const { macro, arguments: given, caller } = context as OpenCall;
    const argument = given[symbol - FIRST_ARGUMENT];
    return macro ? this.#visitAt(argument, caller, target, free) : argument;
  }

  #visitAt(node: number, context: OpenCall | undefined, target: number, free: number): number {
    const back = this.#next;
    this.#next = node;
    const operand = this.#visit(context, target, free);
    this.#next = back;
    return operand;
  }

  #operate(operator: number, context: OpenCall | undefined, target: number, free: number): number {
    const a = this.#visit(context, free, free);
    const second = above(a, free);
    const b = this.#visit(context, second, second);
    if (operator <= MAX) return this.#emit(operator, target, a, b);
    const third = above(b, second);
    const c = this.#visit(context, third, third);
    const fourth = above(c, third);
    const d = this.#visit(context, fourth, fourth);
    const result = this.#emit(operator, target, a, b);
    this.code[this.length++] = c;
    this.code[this.length++] = d;
    return result;
  }

  #call(definition: number, caller: OpenCall | undefined, target: number, free: number): number {
    const { type, arity } = this.#grammar.definitions[definition];
    const context: OpenCall = { macro: type === 'macro', arguments: [], caller };
    let spare = free;
    // Past the limit, the walk no longer follows the tree.
    for (let index = 0; index < arity && this.steps <= this.#grammar.maxSteps; index++) {
      if (context.macro) {
        context.arguments.push(this.#next);
        this.#next = endOf(this.#grammar, this.#genes, this.#next);
      } else {
        context.arguments.push(this.#visit(caller, spare, spare));
        spare = above(context.arguments[index], spare);
      }
    }
    return this.#visitAt(this.#roots[definition], context, target, spare);
  }

  #emit(operator: number, target: number, a: number, b: number): number {
    this.code[this.length++] = operator + 8 * (target + 1);
    this.code[this.length++] = a;
    this.code[this.length++] = b;
    this.slots = Math.max(this.slots, target + 1);
    return geneOf(FIRST_SLOT + target);
  }
}

/** The first slot to spare while `operand` is waiting. */
function above(operand: number, free: number): number {
  const symbol = symbolOf(operand);
  return symbol < FIRST_INPUT ? Math.max(free, symbol - FIRST_SLOT + 1) : free;
}
