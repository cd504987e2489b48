// Where a result differs from f64, witness.ts bounds each score's rounding, and range.ts measures
// the scores moved that far for the model and against it. Only a result outside that range is
// wrong. `orOnCpu` in backends/wrong-result.ts then does the work again.
//
// Holds a device to an independent answer, on the very kernels and rows of a run.
import { familyOf } from '../../../models/kinds.js';
import { clamp } from '../../../support/arrays.js';
import { counted } from '../../../support/errors.js';
import { randomStream } from '../../../support/random.js';
import type { CheckedEvaluator, ScoringProblem } from '../../backend.js';
import { WrongResultError } from '../../wrong-result.js';
import type { GpuEvaluator } from '../evaluator.js';
import { DroppedWorkError } from '../scorer.js';
import { around, extremes, fitnessFrom, type Range } from './range.js';
import { testify } from './witness.js';

/** The individuals that the witness scores at the start. It is slow, so it gets about so many cells. */
const PROBES = { most: 8, cells: 100_000 };
/** The device scores each of them several times, since a race does not go wrong every time. */
const COPIES = { most: 4, cells: 2_000_000 };
/** The individuals of a run's own batch that are scored a second time. */
const SPOTS = { most: 16, apart: 32 };

interface Result {
  readonly genes: Float32Array;
  readonly fitness: number;
}

/** Checks the device on a few random individuals, and disposes of it if it fails. */
export async function checked(
  device: GpuEvaluator,
  problem: ScoringProblem,
): Promise<CheckedEvaluator> {
  try {
    await probe(device, problem);
  } catch (error) {
    device.dispose();
    throw error instanceof DroppedWorkError ? fault(device, problem, 'it dropped work') : error;
  }
  const { length } = familyOf(problem.model, problem.dataset.inputs).genome;
  const sign = problem.metric.direction === 'maximise' ? 1 : -1;
  // A fault that strikes now and then is gone when the individual is scored again. But a search is
  // drawn to the results that it flatters, so the best one is kept just as it was given.
  let record: Result | undefined;
  let confirmed: Result | undefined;
  // The probes are a small batch, so some of the largest are kept too.
  let spots: Result[] = [];
  let largest = 0;
  return {
    backend: device.backend,
    adapter: device.adapter,
    dispose: () => device.dispose(),
    async evaluate(genomes) {
      const fitness = await device.evaluate(genomes);
      const resultAt = (index: number): Result => ({
        genes: genomes.slice(index * length, (index + 1) * length),
        fitness: fitness[index],
      });
      for (let index = 0; index < fitness.length; index++)
        if (!record || sign * fitness[index] > sign * record.fitness) record = resultAt(index);
      if (fitness.length > largest) spots = spreadOver((largest = fitness.length)).map(resultAt);
      return fitness;
    },
    async confirm(best) {
      const fresh = record && record !== confirmed ? [record] : [];
      // The witness is slow, so it gets one individual. For the record it needs no device.
      if (best) await verify(device, problem, best, await device.evaluate(best));
      else for (const { genes, fitness } of fresh) await verify(device, problem, genes, [fitness]);
      await scoreAgain(device, problem, [...fresh, ...spots]);
      [confirmed, spots] = [record, []];
    },
  };
}

/** A few places in a batch, the last among them. */
function spreadOver(batch: number): number[] {
  const count = Math.min(Math.ceil(batch / SPOTS.apart), SPOTS.most);
  return Array.from({ length: count }, (_, spot) => batch - 1 - Math.floor((spot * batch) / count));
}

/** A fitness depends on its genome alone, so the witness is needed only where a second call differs. */
async function scoreAgain(
  device: GpuEvaluator,
  problem: ScoringProblem,
  results: readonly Result[],
): Promise<void> {
  const again = await device.evaluate(new Float32Array(results.flatMap(({ genes }) => [...genes])));
  for (const [index, { genes, fitness }] of results.entries())
    if (again[index] !== fitness) await verify(device, problem, genes, [fitness, again[index]]);
}

async function probe(device: GpuEvaluator, problem: ScoringProblem): Promise<void> {
  const { dataset, model } = problem;
  const family = familyOf(model, dataset.inputs, dataset);
  const { genome } = family;
  const { length } = genome;
  const cells = dataset.values.length;
  const count = clamp(Math.floor(PROBES.cells / cells), 1, PROBES.most);
  const copies = clamp(Math.floor(COPIES.cells / (count * cells)), 1, COPIES.most);
  const random = randomStream(0, 'probes');
  const drawn = genome.allocate(count * copies);
  for (let index = 0; index < count; index++) genome.randomize(drawn, index * length, random);
  for (let copy = 1; copy < copies; copy++)
    drawn.copyWithin(copy * count * length, 0, count * length);
  const genomes = family.admit(drawn);
  const fitness = await device.evaluate(genomes);
  for (let index = 0; index < count; index++) {
    const genes = genomes.subarray(index * length, (index + 1) * length);
    const found = fitness.filter((_, at) => at % count === index);
    await verify(device, problem, genes, found);
  }
}

/** Throws unless rounding explains each value that the device `found` for this individual. */
export async function verify(
  device: Pick<GpuEvaluator, 'adapter' | 'scoreRowsOf'>,
  problem: ScoringProblem,
  genes: Float32Array,
  found: Iterable<number>,
): Promise<void> {
  const { scores, doubt } = await testify(problem, genes, device);
  const truth = fitnessFrom(problem, genes, scores);
  const outside = ([low, high]: Range): number | undefined =>
    [...found].find((value) => Number.isNaN(value) || value < low || value > high);
  if (outside(around(problem, [truth])) === undefined) return;
  const possible = extremes(problem, genes, scores, await doubt());
  const wrong = outside(around(problem, [truth, ...possible]));
  if (wrong === undefined) return;
  const [given, right] = [wrong, truth].map((value) => Number(value.toPrecision(6)));
  throw fault(device, problem, `it gave ${given} where ${right} is right`);
}

function fault(
  { adapter }: Pick<GpuEvaluator, 'adapter'>,
  { model, metric, dataset }: ScoringProblem,
  finding: string,
): WrongResultError {
  const rows = counted(dataset.rows, dataset.weights ? 'weighted row' : 'row');
  const job = `the ${metric.name} of a ${model.kind} model on ${rows} of ${counted(dataset.inputs, 'input')}`;
  return new WrongResultError(adapter, `For ${job}, ${finding}.`);
}
