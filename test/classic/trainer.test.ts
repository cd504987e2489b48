import { describe, expect, test } from 'vitest';
import { assess, wowa } from 'wowa-gpu';
import { SolutionAUC, SolutionDistance, Trainer, TrainerParameters } from 'wowa-gpu/classic';
import { classicPipeline } from '../../src/classic/breeding.js';
import { randomStream } from '../../src/support/random.js';
import { breederOf, islandOf, membersOf, range, scripted, total } from '../support/evolution.js';
import { realGenome } from 'wowa-gpu/evolution';

const random = randomStream(1, 'rows');
const data = range(40).map(() => range(3).map(() => random()));
const expected = data.map((row) => wowa([0.6, 0.3, 0.1], [0.2, 0.7, 0.1], row));
const labels = expected.map((score) => Number(score > 0.6));
const options = { seed: 1, backend: 'reference' };
const { SELECTION_METHOD_RWS: RWS, SELECTION_METHOD_TOS: TOS } = TrainerParameters;
const parameters = new TrainerParameters(null, 100, 60, 15, RWS, 40);
const scoresOf = ({ weights_w, weights_p }) => data.map((row) => wowa(weights_w, weights_p, row));

describe('the classic trainer', () => {
  test.each([
    [RWS, TrainerParameters.INITIAL_POPULATION_GENERATION_RANDOM],
    [TOS, TrainerParameters.INITIAL_POPULATION_GENERATION_QUASI_RANDOM],
  ])(
    'with %s and a %s start, it fits planted weights and logs a best that never worsens',
    async (selection, start) => {
      const lines = [];
      const logger = { info: (line) => lines.push(line) };
      const trainer = new Trainer(
        new TrainerParameters(logger, 100, 60, 15, selection, 60, start),
        new SolutionDistance(3),
        options,
      );
      const solution = await trainer.run(data, expected);
      expect(Object.keys(solution)).toEqual(['weights_w', 'weights_p', 'distance']);
      expect(solution.distance).toBeCloseTo(
        Math.hypot(...scoresOf(solution).map((score, row) => score - expected[row])),
        12,
      );
      expect(solution.distance).toBeLessThan(0.05);
      const bests = lines.map((line) => Number(line.split(' ').at(-1)));
      expect(bests).toHaveLength(60);
      expect(bests).toEqual(bests.toSorted((a, b) => b - a));
      expect(await trainer.run(data, expected)).toEqual(solution);
    },
  );

  test('the rates are exact shares of a generation', () => {
    const members = [range(20).fill(2), range(20).fill(3)];
    const genome = {
      ...realGenome({ length: 20, min: 0, max: 9 }),
      cross: (genes, first, second) => genes.fill(5, first, second + 20),
    };
    const breeder = breederOf(islandOf([0, 0], { genome, members }), classicPipeline(parameters), {
      selection: scripted([0, 1]),
    });
    const offspring = membersOf(breeder.breed(99));
    expect(offspring.filter((genes) => genes.includes(5))).toHaveLength(60);
    const redrawn = offspring.map((genes) => genes.filter((gene) => gene < 1).length);
    expect([total(redrawn), Math.max(...redrawn)]).toEqual([15, 1]);
  });

  test('SolutionAUC ranks the classes, and takes only 0 and 1', async () => {
    const trainer = new Trainer(parameters, SolutionAUC, options);
    expect(assess(scoresOf(await trainer.run(data, labels)), labels).auc).toBe(1);
    await expect(
      trainer.run(
        data,
        labels.map((label) => label + 1),
      ),
    ).rejects.toThrow('only 0 and 1');
  });

  test('a criterion of your own is minimised', async () => {
    const values = [];
    const criterion = (scores) => (values.push(total(scores)), total(scores));
    const solution = await new Trainer(parameters, criterion, options).run(data, expected);
    expect(total(scoresOf(solution))).toBeCloseTo(Math.min(...values), 12);
    // The least that WOWA can give is each row's minimum.
    expect(solution.weights_w).toEqual([0, 0, 1].map((weight) => expect.closeTo(weight, 2)));
  });

  test('runKFold measures each solution on the rows that it did not train on', async () => {
    // With one input a score is that input, so a criterion can tell which rows it was given.
    const seen = new Set();
    const rows = range(12).map((row) => [row + ((row * 7) % 5) * 3]);
    const classes = range(12).map((row) => Number(row >= 6));
    const distinct = rows.map(([value], row) => [value + row / 100]);
    const spy = (scores) => (seen.add(JSON.stringify(Array.from(scores))), 0);
    const folds = await new Trainer(parameters, spy, options).runKFold(distinct, classes, 3);
    const aucs = [...seen].map((trained) => {
      const heldOut = range(12).filter((row) => !JSON.parse(trained).includes(distinct[row][0]));
      expect(heldOut).toHaveLength(4);
      return assess(
        heldOut.map((row) => distinct[row][0]),
        heldOut.map((row) => classes[row]),
      ).auc;
    });
    expect(folds).toEqual(
      aucs.map((auc) => ({ auc, solution: expect.objectContaining({ weights_p: [1] }) })),
    );
  });

  test('a solution type for another number of inputs is refused', async () => {
    const trainer = new Trainer(parameters, new SolutionDistance(7), options);
    await expect(trainer.run(data, expected)).rejects.toThrow('for 7 inputs, but the data has 3');
    await expect(trainer.runKFold(data, labels, 2)).rejects.toThrow('for 7 inputs');
  });

  test('a subclass of a solution type trains as that type does', async () => {
    const brief = new TrainerParameters(null, 10, 60, 15, RWS, 3);
    const run = (type) => new Trainer(brief, type, options).run(data, labels);
    expect(await run(class extends SolutionAUC {})).toEqual(await run(SolutionAUC));
  });

  test.each([
    [
      () => new TrainerParameters(null, 100, 0.6, 15, RWS, 40),
      '"crossoverRate" must be a number from 1 to 100',
    ],
    [() => new TrainerParameters(100, 60, 15, RWS, 40), '"logger"'],
    [() => new Trainer(parameters, 'auc'), '"solutionType"'],
    [() => new Trainer(parameters, class Mine {}), 'has to extend SolutionDistance'],
    [() => new Trainer(parameters, undefined, { sed: 1 }), '"sed"'],
  ])('a wrong argument is named (%#)', (make, message) => {
    expect(make).toThrow(message);
  });
});
