import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evolve, programGenome, Search } from 'wowa-gpu/evolution';
import { randomStream } from '../../src/support/random.js';
import { expectPortable, range, total } from '../support/evolution.js';

const arithmetic = {
  functions: { '+': (a, b) => a + b, '*': (a, b) => a * b, max: Math.max },
  terminals: { x: (x) => x, one: 1 },
  constants: (random) => Math.floor(random() * 9) - 4,
};

/** `list` has no terminal, and `boolean` no constant. Each function insists on its types. */
const strict = (takes, gives, run) => ({
  takes,
  gives,
  run(...values) {
    const types = values.map((value) => (Array.isArray(value) ? 'list' : typeof value));
    if (String(types) !== String(takes))
      throw new Error(`${types.join()} in place of ${takes.join()}`);
    return run(...values);
  },
});
const typed = {
  gives: 'number',
  functions: {
    sum: strict(['list'], 'number', total),
    pair: strict(['number', 'number'], 'list', (a, b) => [a, b]),
    cons: strict(['number', 'list'], 'list', (head, tail) => [head, ...tail]),
    '<': strict(['number', 'number'], 'boolean', (a, b) => a < b),
    not: strict(['boolean'], 'boolean', (a) => !a),
    if: strict(['boolean', 'number', 'number'], 'number', (test, a, b) => (test ? a : b)),
  },
  terminals: { x: (x) => x, yes: { gives: 'boolean', run: () => true } },
  constants: { number: { draw: (random) => random(), mutate: (value) => -value / 3 } },
  definitions: {
    test: { takes: ['list', 'boolean'], gives: 'boolean' },
    build: { type: 'macro', takes: ['boolean'], gives: 'list' },
  },
};

test('a program gives its value, its size and its depth, and prints as it was read', () => {
  const program = programGenome(arithmetic).read(' (+ (* x x)\n (max one -2.5e0))');
  expect([program.run(3), program.size, program.depth]).toEqual([10, 7, 3]);
  expect(JSON.stringify(program)).toBe('"(+ (* x x) (max one -2.5))"');
});

describe('side effects', () => {
  const logged = (name) => (log) => log.push(name);
  const effects = (type, text) => {
    const log = [];
    programGenome({
      functions: {
        both: (_a, _b) => 0,
        note: { takes: 1, run: (_value, input) => input.push('n') },
        twice: { takes: 2, lazy: true, run: (first) => (first(), first()) },
        attempt: {
          takes: 2,
          lazy: true,
          run(first, second, input) {
            try {
              return first();
            } catch {
              input.push('!');
              return second();
            }
          },
        },
      },
      terminals: { a: logged('a'), b: logged('b'), fail: () => JSON.parse('') },
      definitions: { f: { type, takes: 2 }, g: { type, takes: 1 } },
    })
      .read(text)
      .run(log);
    return log.join('');
  };

  test.each([
    ['(f a b); f = (both arg0 arg0); g = arg0', 'ab', 'aa'],
    // An argument of a macro is read in its caller's context, where arg0 is another.
    ['(g a); f = (both arg1 arg0); g = (f b (note arg0))', 'abn', 'anb'],
    ['(twice (note a) b); f = arg0; g = arg0', 'anan', 'anan'],
    ['(f a b); f = (twice arg1 arg0); g = arg0', 'ab', 'bb'],
    ['(g a); f = (both arg0 fail); g = (attempt (f b b) arg0)', 'abb!', 'b!a'],
  ])('%s does %s with functions, and %s with macros', (text, asFunctions, asMacros) => {
    expect([effects('function', text), effects('macro', text)]).toEqual([asFunctions, asMacros]);
  });

  test('a program can run within its own run', () => {
    const functions = { '+': (a, b) => a + b };
    const terminals = { n: (n) => n, rest: (n) => (n > 0 ? program.run(n - 1) : 0) };
    const program = programGenome({ functions, terminals }).read('(+ rest n)');
    expect(program.run(4)).toBe(10);
  });
});

test('every start and operator keeps the types and the limits, and each program reads back', () => {
  const limits = fc.record({
    maxDepth: fc.integer({ min: 3, max: 9 }),
    maxNodes: fc.integer({ min: 6, max: 80 }),
  });
  const seen = new Set();
  fc.assert(
    fc.property(limits, fc.nat(), ({ maxDepth, maxNodes }, seed) => {
      const genome = programGenome({ ...typed, maxDepth, maxNodes });
      const genes = genome.allocate(2);
      const random = randomStream(seed);
      for (const at of [0, maxNodes]) genome.randomize(genes, at, random);
      for (let round = 0; round < 15; round++) {
        genome.cross(genes, 0, maxNodes, random);
        genome.mutate(genes, maxNodes, random);
        const program = genome.decode(genes, maxNodes);
        const copy = genome.allocate(1);
        genome.encode(program, copy, 0);
        const sound = program.depth <= maxDepth && typeof program.run(0.5) === 'number';
        expect([sound, String(copy)]).toEqual([true, String(genes.subarray(maxNodes))]);
        seen.add(String(program));
      }
    }),
    { seed: 1, numRuns: 60 },
  );
  expect(seen.size).toBeGreaterThan(500);
});

test('random trees span the depths that are asked for', () => {
  const genome = programGenome({ ...arithmetic, startDepth: { min: 3, max: 4 } });
  const depths = new Search({ genome, seed: 1, population: 400 }).ask().map(({ depth }) => depth);
  expect(Math.max(...depths)).toBe(4);
  expect(depths.filter((depth) => depth >= 3).length).toBeGreaterThan(200);
});

test('symbolic regression finds a polynomial with its constants', async () => {
  const target = (x) => x ** 3 + 3 * x - 2;
  const { best } = await evolve({
    genome: programGenome({ ...arithmetic, maxNodes: 31 }),
    fitness: (program) => total(range(9).map((x) => Math.abs(program.run(x - 4) - target(x - 4)))),
    direction: 'minimise',
    population: 500,
    terminate: (search) => search.best.fitness === 0,
    seed: 1,
  });
  expect(best.genes.run(2.5)).toBe(target(2.5));
});

test('even parity of four bits is found through a definition', async () => {
  const bits = Object.fromEntries(range(4).map((bit) => [`d${bit}`, (row) => (row >> bit) & 1]));
  const genome = programGenome({
    functions: {
      and: (a, b) => a & b,
      or: (a, b) => a | b,
      nand: (a, b) => 1 - (a & b),
      nor: (a, b) => 1 - (a | b),
    },
    terminals: bits,
    definitions: { f: { takes: 2, uses: ['and', 'or', 'nand', 'nor'] } },
    uses: ['f', 'nand', ...Object.keys(bits)],
    maxNodes: 64,
  });
  const even = (row) => 1 - (total(Object.values(bits).map((bit) => bit(row))) % 2);
  const fitness = (program) => range(16).filter((row) => program.run(row) === even(row)).length;
  const terminate = (search) => search.best.fitness === 16;
  const { best } = await evolve({ genome, fitness, terminate, population: 500, seed: 1 });
  expect(best.fitness).toBe(16);
  expect(String(best.genes).split(';')[1]).not.toMatch(/d\d/);
});

test('programs work with islands, snapshots and files', () =>
  expectPortable({ genome: programGenome(typed), fitness: (program) => program.run(2), seed: 1 }));

test('macros that would take exponential time are not legal', () => {
  const genome = programGenome({ ...arithmetic, definitions: { m: { type: 'macro', takes: 1 } } });
  const nested = (count) => `${'(m '.repeat(count)}x${')'.repeat(count)}; m = (+ arg0 arg0)`;
  // Each level visits its call and three nodes of the body, and the level below it twice.
  expect(genome.read(nested(9)).run(1)).toBe(512);
  expect(() => genome.read(nested(10))).toThrow('takes more than 4096 steps');
});

const DEFINED = '; test = yes; build = (pair x x)';
test.each([
  [`yes${DEFINED}`, '"yes" stands where the type "number" is taken'],
  [`(if 1 2 3)${DEFINED}`, '"1" stands where the type "boolean" is taken'],
  [`(if yes 2)${DEFINED}`, '"if" takes 3 arguments'],
  [`(if yes 2 3 4)${DEFINED}`, '"if" takes 3 arguments'],
  [`(if yes 2${DEFINED}`, 'ends too soon'],
  [`x x${DEFINED}`, 'goes on after its end, at "x"'],
  [`y${DEFINED}`, '"y" is unknown'],
  [`1e30${DEFINED}`, '"1e30" is unknown'],
  [`arg0${DEFINED}`, '"arg0" is not available in that tree'],
  ['x; test = yes; build = (build yes)', '"build" is not available in that tree'],
  ['x; test = yes', 'The definition "build" is missing'],
  [`x${DEFINED}; test = yes`, 'defined twice'],
  [`(sum (cons x (cons x (pair x x))))${DEFINED}`, 'more than 4 nodes deep'],
  [`(if (< x x) (sum (pair x x)) x)${DEFINED}`, 'more than 12 nodes'],
])('reading %s is refused: %s', (text, message) => {
  expect(() => programGenome({ ...typed, maxDepth: 4, maxNodes: 12 }).read(text)).toThrow(message);
});

test.each([
  [{ functions: { sum: (...all) => total(all) } }, '"functions.sum" must take 1 to 16'],
  [{ functions: [Math.max] }, '"functions" must be an object of names'],
  [{ functions: { f: { takes: ['nubmer'], run: Math.abs } } }, '"nubmer", which nothing gives'],
  [{ terminals: { 'my x': 1 } }, '"terminals.my x" needs a name'],
  [{ terminals: { max: 1 } }, 'the same name as "functions.max"'],
  [{ terminals: {}, constants: undefined }, 'no tree of that type can end'],
  [{ definitions: { f: { uses: ['g'] }, g: {} } }, '"definitions.f.uses" names "g"'],
  [{ terminals: {}, constants: () => NaN }, 'A constant must be a number'],
  [{ ...typed, maxDepth: 1 }, 'even the smallest individual is more than 1 nodes deep'],
])('options that make no sense are refused (%#)', (options, message) => {
  expect(() => programGenome({ ...arithmetic, ...options })).toThrow(message);
});
