// The main module of seedrandom loads node:crypto and calls the global generator; this one is pure.
declare module 'seedrandom/lib/alea.js' {
  export default function alea(seed: string): () => number;
}

// Built by scripts/cpu-kernels.js.
declare module 'virtual:cpu-kernels' {
  const base64: string;
  export default base64;
}

declare module 'virtual:cpu-worker' {
  /** A script that defines `worker`, the exports of src/backends/cpu/worker.ts. */
  const script: string;
  export default script;
}

declare module 'saxen' {
  export class Parser {
    on(
      event: 'openTag',
      handle: (name: string, attributes: () => Record<string, string | undefined>) => void,
    ): this;
    on(event: 'closeTag' | 'text' | 'cdata', handle: (text: string) => void): this;
    write(xml: string): this;
    end(): void;
  }
}

declare module 'virtual:draw-kernels' {
  const base64: string;
  export default base64;
}
