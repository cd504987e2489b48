/** A function's call holds its arguments' values, and a macro's their nodes. */
type Context<Node, Value> = { readonly values: Value[] } | { readonly nodes: readonly Node[] };

/** The calls of definitions that are under way, which give their arguments a meaning. */
export class ContextStack<Node, Value> {
  readonly #contexts: Context<Node, Value>[] = [];
  readonly #evaluate: (node: Node) => Value;

  constructor(evaluate: (node: Node) => Value) {
    this.#evaluate = evaluate;
  }

  /** A function evaluates each argument once, from the left, and a macro none until it is read. */
  call(type: 'function' | 'macro', body: Node, nodes: readonly Node[]): Value {
    this.#contexts.push(type === 'macro' ? { nodes } : { values: nodes.map(this.#evaluate) });
    try {
      return this.#evaluate(body);
    } finally {
      this.#contexts.pop();
    }
  }

  /** An argument of the innermost call. A macro's is evaluated anew, in the context of its caller. */
  read(argument: number): Value {
    const contexts = this.#contexts;
    const context = contexts[contexts.length - 1];
    if ('values' in context) return context.values[argument];
    contexts.pop();
    try {
      return this.#evaluate(context.nodes[argument]);
    } finally {
      contexts.push(context);
    }
  }
}
