// The check of a GPU on a user's fitness. WGSL depends on the genes alone, so a device that gives one
// individual two results is wrong. A twin proves less: it may not be the same function, or may be
// one that f32 cannot follow. So to disagree with it never fails a run.
import { HOW_TO_REPORT, orOnCpu, WrongResultError } from '../backends/wrong-result.js';
import { drawAt, type Genes } from '../evolution/genomes/genome.js';
import { strayed } from '../models/numbers.js';
import { notify } from '../support/notices.js';
import { randomStream } from '../support/random.js';
import { type FitnessBackend, openBackend } from './backends.js';
import type { Definition } from './definition.js';
import { geneTypeOf } from './genome.js';
import { twinOf } from './twin.js';

const PROBES = 8;
/** The share of the probes' typical value by which the two have to differ. */
const APART = 0.01;
/** How much more than the twin moves, when its genes are rounded otherwise, the device may differ. */
const MARGIN = 100;
const TRIALS = 4;

interface Result {
  readonly genes: Genes;
  readonly values: Float64Array;
}

/** A GPU is checked now, and has a `confirm` for the end. `auto` leaves one that is in doubt for the twin. */
export async function openChecked(
  definition: Definition,
  backend: Definition['backend'],
): Promise<FitnessBackend> {
  const opened = await openBackend(definition, backend);
  if (opened.backend !== 'gpu') return opened;
  const onTwin =
    backend === 'auto' && definition.fitness
      ? (): Promise<FitnessBackend> => openBackend(definition, 'cpu')
      : undefined;
  return orOnCpu(definition, () => checkedFitness(opened, definition, onTwin), onTwin);
}

async function checkedFitness(
  device: FitnessBackend,
  definition: Definition,
  instead?: () => Promise<FitnessBackend>,
): Promise<FitnessBackend> {
  const { genome, name = 'the WGSL', onNotice } = definition;
  const resultIn = (genomes: Genes, all: Float64Array, index: number): Result => {
    const width = (all.length * genome.length) / genomes.length;
    return {
      genes: genomes.slice(index * genome.length, (index + 1) * genome.length),
      values: all.slice(index * width, (index + 1) * width),
    };
  };
  async function scoreAgain({ genes, values }: Result): Promise<void> {
    const again = await device.evaluate(genes);
    if (values.every((value, at) => Object.is(value, again[at]))) return;
    const finding = `For one individual of ${name}, it gave ${values.join()} and then ${again.join()}.`;
    throw new WrongResultError(device.adapter, finding);
  }
  const doubt = (finding: string, sequel: string): void =>
    notify(
      onNotice,
      'backend',
      `The GPU "${device.adapter?.name}" and the JavaScript twin disagree on ${finding}. ${sequel} ` +
        'Unless they are different functions, or f32 is too coarse for them, the GPU computes wrongly. ' +
        HOW_TO_REPORT,
    );

  const probes: Result[] = [];
  const findings: string[] = [];
  let typical: number[];
  try {
    const genomes = randomIndividuals(definition);
    const all = await device.evaluate(genomes);
    for (let index = 0; index < PROBES; index++) probes.push(resultIn(genomes, all, index));
    await scoreAgain(probes[PROBES - 1]);
    typical = Array.from(probes[0].values, (_, at) => medianSize(probes, at));
    for (const probe of probes) findings.push(...(await againstTwin(definition, probe, typical)));
  } catch (error) {
    device.dispose();
    throw error;
  }
  // One alone may lie at the edge of a step.
  const differs = findings.length > 1;
  if (differs) {
    const count = `${findings.length} of ${PROBES} random individuals, such as ${findings[0]}`;
    doubt(count, `The ${instead ? 'twin' : 'GPU'} does the work.`);
  }
  if (differs && instead) {
    device.dispose();
    return instead();
  }

  // A search is drawn to the results that a fault flatters, at one end or the other.
  let lowest: Result | undefined;
  let highest: Result | undefined;
  return {
    ...device,
    async evaluate(genomes) {
      const all = await device.evaluate(genomes);
      const width = typical.length;
      for (let at = 0; at < all.length; at += width) {
        if (all[at] < (lowest?.values[0] ?? Infinity)) lowest = resultIn(genomes, all, at / width);
        if (all[at] > (highest?.values[0] ?? -Infinity))
          highest = resultIn(genomes, all, at / width);
      }
      return all;
    },
    async confirm(best) {
      for (const result of [lowest, highest]) if (result) await scoreAgain(result);
      if (!best || !definition.fitness || differs) return;
      const result = { genes: best, values: await device.evaluate(best) };
      for (const finding of await againstTwin(definition, result, typical))
        doubt(`the best individual: ${finding}`, "The result has the GPU's value.");
    },
  };
}

function medianSize(results: readonly Result[], objective: number): number {
  const sizes = Float64Array.from(results, ({ values }) => Math.abs(values[objective])).sort();
  return sizes[sizes.length >> 1];
}

function randomIndividuals({ genome }: Definition): Genes {
  const genomes = genome.allocate(PROBES);
  const random = randomStream(0, 'probes');
  for (let at = 0; at < genomes.length; at += genome.length) drawAt(genome, genomes, at, random);
  return genomes instanceof Float64Array ? new Float32Array(genomes) : genomes;
}

/** The two values, if the twin is steady and they differ. Noise and chaos show when it is asked again. */
async function againstTwin(
  definition: Definition,
  { genes, values }: Result,
  typical: readonly number[],
): Promise<string[]> {
  if (!definition.fitness) return [];
  const real = geneTypeOf(definition.genome) === 'f32';
  const twin = twinOf({ ...definition, constrainedInWgsl: false, objectives: values.length });
  const own = await twin(genes);
  const gaps = own.map((value, at) => Math.abs(value - values[at]));
  const allowed = own.map((value, at) => APART * Math.max(Math.abs(value), typical[at]));
  const apart = (): number => gaps.findIndex((gap, at) => gap > allowed[at]);
  for (let turn = 0; turn < TRIALS && apart() >= 0; turn++) {
    const again = await twin(real ? genes.map((gene) => strayed(gene, turn)) : genes);
    again.forEach((value, at) => (allowed[at] += MARGIN * Math.abs(value - own[at])));
  }
  const at = apart();
  return at < 0 ? [] : [`${values[at].toPrecision(6)} against ${own[at].toPrecision(6)}`];
}
