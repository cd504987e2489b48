import { describe, expect, test } from 'vitest';
import { evolve } from 'wowa-gpu/evolution';
import { namedPipeline } from '../../src/evolution/strategies/named.js';
import { universalSample, wheelOf } from '../../src/evolution/selection/wheel.js';
import {
  breederOf,
  expectDistribution,
  islandOf,
  range,
  tags,
  tagsOf,
} from '../support/evolution.js';

const DRAWS = 40_000;
const LINEAR = [2, 1.8, 1.6, 1.4, 1.2, 1, 0.8, 0.6, 0.4, 0.2, 0];
const select = (costs, selection, more, count = DRAWS) =>
  tagsOf(breederOf(islandOf(costs), selection, more).breed(count));
const tournamentChances = (size, entrants) =>
  range(size).map((place) => (size - place) ** entrants - (size - place - 1) ** entrants);

describe('selectors', () => {
  test('roulette follows the ranking', () => {
    expectDistribution(select(range(11), 'roulette'), LINEAR);
  });

  test.each([
    ['equal', [3, 3, 3], [1, 1, 1]],
    ['zero', [0, 0, 0], [1, 1, 1]],
    ['of both signs', [-3, -1, 1], [2, 1, 0]],
    ['nearly equal', [1, 1 + 2 ** -52, 1 + 2 ** -51], [2, 1, 0]],
    ['huge', [-1.7e308, 0, 1.7e308], [2, 1, 0]],
  ])('roulette copes with fitness that is %s', (_, costs, weights) => {
    expectDistribution(select(costs, 'roulette', { ranking: 'proportional' }), weights);
    expectDistribution(select(costs, 'roulette'), weights);
  });

  test('proportional roulette never picks NaN, unless that is all there is', () => {
    const proportional = { ranking: 'proportional' };
    expectDistribution(select([5, Infinity, 5], 'roulette', proportional), [1, 0, 1]);
    expectDistribution(select([0, Infinity, 3, 4], 'roulette', proportional), [4, 0, 1, 0]);
    expectDistribution(select([Infinity, Infinity], 'roulette', proportional), [1, 1]);
  });

  test('score-roulette picks by the scores themselves, and can keep mates apart', () => {
    const costs = [-1, -2, -3, -4];
    expectDistribution(select(costs, 'score-roulette'), [0.1, 0.2, 0.3, 0.4]);
    const picks = select(costs, { type: 'score-roulette', distinct: true });
    const pairs = range(DRAWS / 2).map((pair) => 4 * picks[2 * pair] + picks[2 * pair + 1]);
    const chances = range(16).map((pair) => {
      const [first, second] = [1 + (pair >> 2), 1 + (pair % 4)];
      return first === second ? 0 : (first * second) / (10 - first);
    });
    expectDistribution(pairs, chances);
  });

  test('a function of your own picks the parents, and a wrong index is refused', async () => {
    const options = {
      genome: tags,
      from: [[5], [9], [7]],
      fitness: ([tag]) => tag,
      pipeline: 'selection',
      elites: 0,
      generations: 2,
    };
    const worst = ({ fitness, shares }) => {
      expect([...fitness]).toEqual([5, 9, 7]);
      expect([...shares].map((share) => share.toFixed(1))).toEqual(['0.3', '1.7', '1.0']);
      return [0];
    };
    const { search } = await evolve({ ...options, selection: worst });
    expect(search.fittest(3).map(({ fitness }) => fitness)).toEqual([5, 5, 5]);
    await expect(evolve({ ...options, selection: () => [3] })).rejects.toThrow(
      /"selection" returned 3, but the members are 0 to 2/,
    );
  });

  test('universal sampling gives the published picks', () => {
    expect(Array.from(universalSample(wheelOf(LINEAR), 6, () => 0.6).sort())).toEqual([
      0, 1, 2, 3, 5, 7,
    ]);
  });

  test('universal sampling is within one of each expectation, unbiased and shuffled', () => {
    const breeder = breederOf(islandOf(range(11)), 'sus');
    const rounds = range(4000).map(() => tagsOf(breeder.breed(11)));
    const spreads = rounds.flatMap((picks) =>
      LINEAR.map((weight, tag) => Math.abs(picks.filter((pick) => pick === tag).length - weight)),
    );
    expect(Math.max(...spreads)).toBeLessThan(1);
    expectDistribution(rounds.flat(), LINEAR);
    expectDistribution(
      rounds.map(([first]) => first),
      LINEAR,
    );
  });

  test.each([1, 2, 5])('a tournament of %d draws with replacement', (size) => {
    expectDistribution(select(range(8), { type: 'tournament', size }), tournamentChances(8, size));
  });

  test.each([
    [1.7, 2],
    [2, 2],
    [3, 3],
    [3.2, 4],
  ])('pressure %d makes a tournament of %d', (pressure, size) => {
    expectDistribution(select(range(8), 'tournament', { pressure }), tournamentChances(8, size));
  });

  test('truncation at pressure 1.7 keeps 11 of 20, equally', () => {
    const picks = select(range(20).reverse(), 'truncation', { pressure: 1.7 }, 22);
    expect(picks.sort((a, b) => a - b)).toEqual(range(22).map((pick) => 9 + (pick >> 1)));
  });

  test('random selection ignores fitness', () => {
    expectDistribution(select(range(5), 'random'), [1, 1, 1, 1, 1]);
  });

  test('several objectives are ranked by their counts', () => {
    expectDistribution(
      select(
        [
          [1, 5],
          [2, 2],
          [5, 1],
          [3, 3],
        ],
        'roulette',
      ),
      [1, 1, 1, 0],
    );
  });
});

describe('the selection of the named strategies', () => {
  function pairs(selection, scores) {
    const pipeline = namedPipeline(selection, 'Uniform', { crossover: 0, mutation: 0 }, 'maximise');
    const picks = select(
      scores.map((score) => -score),
      pipeline,
    );
    return range(DRAWS / 2).map((pair) => picks[2 * pair] * scores.length + picks[2 * pair + 1]);
  }

  test('roulette draws two distinct parents by raw score', () => {
    expectDistribution(pairs('roulette', [1, 2, 3]), [
      0,
      2 / 5,
      3 / 5,
      2 / 4,
      0,
      6 / 4,
      3 / 3,
      6 / 3,
      0,
    ]);
  });

  test('roulette is uniform without two positive scores, and survives a giant', () => {
    expectDistribution(pairs('roulette', [0, 5, 0]), [0, 1, 1, 1, 0, 1, 1, 1, 0]);
    expectDistribution(pairs('roulette', [1e300, 1, 1]), [0, 1, 1, 0, 0, 0, 0, 0, 0]);
  });

  test('roulette refuses a negative score', () => {
    expect(() => pairs('roulette', [1, -2, 3])).toThrow('cannot be -2');
  });

  test('a tournament is between two distinct members, and parents may coincide', () => {
    expectDistribution(pairs('tournament', [3, 2, 1]), [4, 2, 0, 2, 1, 0, 0, 0, 0]);
  });

  test('random draws are independent', () => {
    expectDistribution(pairs('random', [1, 9]), [1, 1, 1, 1]);
  });
});
