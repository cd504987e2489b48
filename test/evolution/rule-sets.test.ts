import { describe, expect, it } from 'vitest';
import { evolve, integerGenome, RuleSet, ruleSetGenome } from 'wowa-gpu/evolution';
import { randomStream } from '../../src/support/random.js';

const rule = integerGenome({ length: 1, min: 0, max: 999 });
const setOf = (...values) =>
  new RuleSet(
    rule,
    values.map((value) => Int32Array.of(value)),
  );
const valuesOf = (set) => set.rules.map(([value]) => value);
const STILL = { rule, maxSize: 20, add: 0, remove: 0, shuffle: 0, mutateRule() {} };
const random = randomStream(1, 'rule sets');

/** The lists that `operate` makes of `parents`, 2,000 times over. */
function outcomes(options, operate, ...parents) {
  const genome = ruleSetGenome([{ ...STILL, ...options }]);
  return Array.from({ length: 2000 }, () => {
    const genes = genome.allocate(2);
    parents.forEach((values, at) =>
      genome.encode([values.map((it) => [it])], genes, at * genome.length),
    );
    operate(genome, genes);
    return [0, genome.length].map((at) => genome.decode(genes, at)[0].flat());
  });
}
const mutated = (options, parent) =>
  outcomes(options, (genome, genes) => genome.mutate(genes, 0, random), parent).map(
    ([child]) => child,
  );
const crossed = (options, ...parents) =>
  outcomes(options, (genome, genes) => genome.cross(genes, 0, genome.length, random), ...parents);
const shareOf = (items, test) => items.filter(test).length / items.length;

describe('a rule set', () => {
  it('appends a rule uncopied, or a random one', () => {
    const [set, added] = [setOf(1), Int32Array.of(2)];
    set.add(added);
    set.addRandom(() => 0.5);
    expect(set.rules[1]).toBe(added);
    expect(valuesOf(set)).toEqual([1, 2, 500]);
  });

  it('removes a rule and keeps the order, or returns nothing', () => {
    const set = setOf(1, 2, 3, 4);
    expect([set.remove(1)[0], set.removeRandom(() => 0.5)[0]]).toEqual([2, 3]);
    expect([set.remove(2), set.remove(-1), setOf().removeRandom(random)]).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
    expect(valuesOf(set)).toEqual([1, 4]);
  });

  it('joins copies, even of itself', () => {
    const set = setOf(1, 2);
    set.join(set);
    set.rules[2][0] = 9;
    expect(valuesOf(set)).toEqual([1, 2, 9, 2]);
  });

  it('splits into copies at cuts, uniformly, or two ways', () => {
    const parts = [setOf(9), setOf(), setOf()];
    const whole = setOf(...Array(3000).keys());
    setOf(0, 1, 2, 3, 4).splitAt([1, 3], parts);
    expect(parts.map(valuesOf)).toEqual([
      [9, 0],
      [1, 2],
      [3, 4],
    ]);
    const [thirds, halves] = [
      [setOf(), setOf(), setOf()],
      [setOf(), setOf()],
    ];
    whole.splitAtRandom(thirds, random);
    whole.splitInTwo(...halves, 0.2, random);
    const shares = [...thirds, ...halves].map(({ rules }) => rules.length / 3000);
    [1 / 3, 1 / 3, 1 / 3, 0.2, 0.8].forEach((share, at) =>
      expect(shares[at]).toBeCloseTo(share, 1),
    );
    expect(whole.rules).toHaveLength(3000);
    expect(whole.rules).not.toContain(halves[0].rules[0]);
  });

  it('is equal as a multiset, with a hash to match', () => {
    const set = setOf(1, 1, 2);
    const others = [setOf(2, 1, 1), setOf(1, 2, 2), setOf(1, 2), setOf(1, 1, 2, 2)];
    expect(others.map((other) => set.equals(other))).toEqual([true, false, false, false]);
    expect(others.map((other) => set.hash() === other.hash())).toEqual([true, false, false, false]);
  });
});

describe('a genome of rule sets', () => {
  it('compares its sets position by position', () => {
    const genome = ruleSetGenome([STILL, STILL]);
    const genesOf = (...lists) => {
      const genes = genome.allocate(1);
      genome.encode(lists, genes, 0);
      return genes;
    };
    const genes = genesOf([[1], [2]], [[3]]);
    expect(genome.equals(genes, 0, genesOf([[2], [1]], [[3]]), 0)).toBe(true);
    expect(genome.equals(genes, 0, genesOf([[3]], [[1], [2]]), 0)).toBe(false);
  });

  it.each([
    [{ min: 2, max: 3 }, [0, 0, 0.5, 0.5]],
    [
      [0, 1, 0, 3],
      [0, 0.25, 0, 0.75],
    ],
  ])('draws a size from %j', (startSize, shares) => {
    const drawn = outcomes({ startSize }, (genome, genes) => genome.randomize(genes, 0, random));
    shares.forEach((share, size) =>
      expect(shareOf(drawn, ([list]) => list.length === size)).toBeCloseTo(share, 1),
    );
  });

  it('mutates about one rule a set, or each at the rate that is given', () => {
    const changes = (options) =>
      mutated({ mutateRule: undefined, ...options }, [1, 2, 3, 4]).flatMap((rules) =>
        rules.map((value, at) => value !== at + 1),
      );
    expect(shareOf(changes({}), Boolean)).toBeCloseTo(0.25, 1);
    expect(shareOf(changes({ rate: 0.6 }), Boolean)).toBeCloseTo(0.6, 1);
    expect(shareOf(changes({ mutateRule: (genes) => genes[0]++ }), Boolean)).toBe(1);
  });

  it('removes and adds for as long as a roll succeeds, within the limits', () => {
    const losses = mutated({ remove: 0.5 }, [1, 2, 3, 4, 5]).map(({ length }) => 5 - length);
    [0.5, 0.25, 0.125].forEach((share, lost) =>
      expect(shareOf(losses, (it) => it === lost)).toBeCloseTo(share, 1),
    );
    const [child] = mutated({ remove: 1, add: 1, minSize: 1, maxSize: 4 }, [7, 7, 7]);
    expect([child.length, child.filter((value) => value === 7).length]).toEqual([4, 1]);
  });

  it('shuffles', () => {
    expect(shareOf(mutated({ shuffle: 0.4 }, [1, 2]), ([first]) => first === 2)).toBeCloseTo(
      0.2,
      1,
    );
  });

  it('crosses by letting rules change sides, and loses none', () => {
    const pairs = crossed({ exchange: 0.3 }, [1, 2, 3], [4, 5]);
    expect(shareOf(pairs, ([, second]) => second.includes(1))).toBeCloseTo(0.3, 1);
    expect(
      new Set(
        pairs.map((pair) =>
          pair
            .flat()
            .sort((a, b) => a - b)
            .join(),
        ),
      ),
    ).toEqual(new Set(['1,2,3,4,5']));
  });

  it('redraws a crossover until both sizes are legal, and in the end keeps the parents', () => {
    const pairs = crossed({ minSize: 2, maxSize: 2 }, [1, 2], [3, 4]);
    expect(new Set(pairs.map(([first]) => first.join())).size).toBe(6);
    const genome = ruleSetGenome([{ ...STILL, minSize: 1, maxSize: 1 }]);
    const genes = Float64Array.of(1, 7, 1, 8);
    let draws = 0;
    genome.cross(genes, 0, 2, () => (draws++ % 2) * 0.9);
    expect([draws, ...genes]).toEqual([200, 1, 7, 1, 8]);
  });

  it('runs the hooks around both operators', () => {
    const hooks = {
      before: (set) => set.add(Int32Array.of(8)),
      after: (set) => set.remove(0),
      exchange: 0,
    };
    expect(mutated(hooks, [1, 2])[0]).toEqual([2, 8]);
    expect(crossed(hooks, [1], [3, 4])[0]).toEqual([[8], [4, 8]]);
  });

  it.each([
    [{ maxSize: undefined }, '"maxSize" is missing'],
    [{ minSize: 21 }, '"minSize" is above "maxSize"'],
    [{ minSize: 1, startSize: [1, 1] }, '"startSize" must give sizes from 1 to 20'],
    [{ startSize: [0] }, '"startSize" must give sizes'],
  ])('refuses %j', (options, message) => {
    expect(() => ruleSetGenome([{ ...STILL, ...options }])).toThrow(message);
  });

  it('evolves', async () => {
    const digit = integerGenome({ length: 1, min: 0, max: 5 });
    const { best } = await evolve({
      genome: ruleSetGenome([{ ...STILL, rule: digit, add: 0.3, remove: 0.3 }]),
      fitness: ([rules]) => 2 * new Set(rules.flat()).size - rules.length,
      generations: 30,
      seed: 1,
    });
    expect(best.genes[0].flat().sort((a, b) => a - b)).toEqual([0, 1, 2, 3, 4, 5]);
  });
});
