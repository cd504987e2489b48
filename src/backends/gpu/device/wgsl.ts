/** What a shader is specialised on: whole numbers, flags, and literals from {@link float}. */
export type Constants = Readonly<Record<string, number | boolean | `${string}f`>>;

export interface Binding {
  readonly name: string;
  readonly index: number;
  readonly writable: boolean;
}

const UNROLLED_LOOP =
  /^( *)for \(var (\w+) = 0u; \2 < (\w+); \2\+\+\) \{ \/\/ unrolled\n([^]*?)^\1\}$/gm;
const BOUNDED_LOOP =
  /^( *)for \(var (\w+) = 0u; (\2 < \w+); \2\+\+\) \{ \/\/ up to (\w+)\n([^]*?)^\1\}$/gm;
const STORAGE_BINDING = /^@group\(1\) @binding\((\d+)\) var<storage, (read|read_write)> (\w+)/gm;

/** One shader from several files. Constants are `const`: Safari missizes arrays under `override`. */
export function assemble(
  sources: readonly string[],
  constants: Constants,
  software: boolean,
): string {
  const declarations = Object.entries(constants).map(
    ([name, value]) => `const ${name} = ${value}${typeof value === 'number' ? 'u' : ''};`,
  );
  // A checkout on Windows may have changed the line endings.
  const code = sources.join('\n').replaceAll('\r', '');
  return [...declarations, unroll(software ? code : markBounded(code), constants)].join('\n');
}

/** Code for a workgroup, changed for one thread that shares nothing: see task-per-lone-thread.wgsl. */
export function withPrivateMemory(source: string): string {
  // Not functions that stand in for the atomics: a pointer into an array crashes Firefox's compiler.
  const call = (names: string, rest: string): RegExp =>
    new RegExp(String.raw`(?:${names})\(&(\w+(?:\[(?:[^[\]]|\[[^\]]*\])*\])?)${rest}`, 'g');
  const withValue = String.raw`, (.*)\);`;
  return source
    .replaceAll('var<workgroup>', 'var<private>')
    .replaceAll('atomic<u32>', 'u32')
    .replaceAll('workgroupBarrier();', '')
    .replace(call('atomicLoad|workgroupUniformLoad', String.raw`\)`), '$1')
    .replace(call('atomicStore', withValue), '$1 = $2;')
    .replace(call('atomicMax', withValue), '$1 = max($1, $2);')
    .replace(call('= atomicAdd', withValue), '= $1; $1 += $2;')
    .replace(call('atomicAdd', withValue), '$1 += $2;');
}

/** A literal with just the digits that name an f32. */
export function float(value: number): `${string}f` {
  return `${Math.fround(value).toExponential(8)}f`;
}

export function bindingsOf(code: string): Binding[] {
  return Array.from(code.matchAll(STORAGE_BINDING), ([, index, access, name]) => ({
    name,
    index: Number(index),
    writable: access === 'read_write',
  }));
}

/** A loop marked `// up to BOUND` is unrolled for hardware. A CPU indexes arrays at no cost. */
function markBounded(code: string): string {
  return code.replace(
    BOUNDED_LOOP,
    '$1for (var $2 = 0u; $2 < $4; $2++) { // unrolled\n$1  if ($3) {\n$5$1  }\n$1}',
  );
}

/** Writes out the loops marked `// unrolled`. Only arrays with constant indices stay in registers. */
function unroll(code: string, constants: Constants): string {
  return code.replace(
    UNROLLED_LOOP,
    (_, indent: string, counter: string, bound: string, body: string) => {
      const turns = /^\d+$/.test(bound) ? Number(bound) : constants[bound];
      if (typeof turns !== 'number')
        throw new Error(`An unrolled loop needs the constant ${bound}.`);
      const inner = unroll(body, constants);
      return Array.from(
        { length: turns },
        (_, turn) => `${indent}{ const ${counter} = ${turn}u;\n${inner}${indent}}`,
      ).join('\n');
    },
  );
}
