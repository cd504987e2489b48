// `optimise`: the engine's search, scored by the evaluator of `createFitness`.
import { type BackendUse, DeviceLostError } from '../backends/backend.js';
import { orOnCpu } from '../backends/wrong-result.js';
import type { Directions } from '../evolution/fitness.js';
import type { Genes } from '../evolution/genomes/genome.js';
import { Search } from '../evolution/search.js';
import { InputError } from '../support/errors.js';
import { notify } from '../support/notices.js';
import { check } from '../support/schema.js';
import { distinctUses, mixtureNotice } from '../training/search/result.js';
import type { SearchHooks, SearchState } from '../training/search/search.js';
import { openFitnessJournal, readResume } from './checkpoint.js';
import { withSearchDefaults } from './defaults.js';
import { defineFitness } from './definition.js';
import { type FitnessEvaluator, openFitness } from './evaluator.js';
import { type FitnessSearchOptions, type FitnessSearchResult, optimiseSchema } from './options.js';

type Settings = FitnessSearchOptions<unknown, Directions>;
type Result = FitnessSearchResult<unknown, Directions>;
type AnySearch = Search<Genes, unknown, Directions>;

/** What a checkpoint cannot hold, or what has no say in the result. */
const OF_THE_CALL = [
  ['wgsl', 'name', 'genome', 'data', 'fitness', 'constraints'],
  ['terminate', 'signal', 'keepPopulation', 'onGeneration', 'onNotice'],
  ['onCheckpoint', 'checkpointSeconds', 'checkpointNote', 'resume'],
].flat();
/** The other options that the constructor of `Search` does not take. */
const OF_THE_RUN = [
  'genes',
  'min',
  'max',
  'backend',
  'generations',
  'evaluations',
  'patience',
  'polish',
];

export async function searchFitness(given: object): Promise<Result> {
  const { resume } = Object(given) as Settings;
  const resumed = resume instanceof Uint8Array ? await readResume(resume, given) : undefined;
  const checked = check(optimiseSchema(), resumed?.options ?? given) as Settings;
  const settings = withSearchDefaults({ ...checked, direction: checked.direction ?? 'maximise' });
  const definition = defineFitness(settings);
  const kept = without(settings, OF_THE_CALL);
  const journal =
    resumed || settings.onCheckpoint
      ? await openFitnessJournal(definition, { kept, given }, settings, resumed?.saved)
      : undefined;
  const search: AnySearch = new Search({
    ...without(kept, OF_THE_RUN),
    genome: definition.genome,
    constrained: definition.constrainedInWgsl || definition.constraints !== undefined,
    batchFitness: (genes: Genes) => evaluator.evaluate(genes),
  });
  settings.signal?.throwIfAborted();
  const evaluator = await openFitness(definition);
  async function run(): Promise<Result> {
    const stopped = await runSearch(search, evaluator, settings, journal?.hooksFor('all') ?? {});
    const { best, front } = search;
    if (!best)
      throw new InputError('Every individual had the fitness NaN, so there is no best one.');
    await evaluator.confirm(best.genes);
    const { backend, adapter } = evaluator;
    return {
      ...best,
      feasible: !best.violation,
      front,
      ...(settings.keepPopulation && { population: search.population() }),
      backend,
      adapter,
      seed: search.seed,
      generations: search.generation,
      evaluations: search.evaluations,
      stopped,
    };
  }
  const onTwin = (): Promise<Result> =>
    searchFitness({
      ...(resumed?.options ?? given),
      seed: search.seed,
      resume: undefined,
      backend: 'cpu',
    });
  try {
    return await orOnCpu(
      { ...definition, signal: settings.signal },
      run,
      definition.fitness && onTwin,
    );
  } catch (error) {
    throw error instanceof DeviceLostError ? Object.assign(error, { best: search.best }) : error;
  } finally {
    evaluator.dispose();
  }
}

async function runSearch(
  search: AnySearch,
  evaluator: FitnessEvaluator<unknown>,
  settings: Settings,
  { resumeFrom, onResumePoint }: SearchHooks<Genes>,
): Promise<Result['stopped']> {
  const { generations, evaluations, patience, polish, terminate, signal, onGeneration } = settings;
  const started = performance.now();
  let backends: readonly BackendUse[] = resumeFrom?.backends ?? [];
  const state = (): SearchState<Genes> => ({
    ...search.save(),
    backends,
    seconds: (resumeFrom?.seconds ?? 0) + (performance.now() - started) / 1000,
  });
  if (resumeFrom) {
    search.resume(resumeFrom);
    // A checkpoint is taken before this question.
    if (await terminate?.(search)) return 'terminated';
  }
  const stopped = await search.run({
    generations,
    evaluations,
    patience,
    polish,
    terminate,
    signal,
    async onGeneration(progress) {
      const before = backends.length;
      backends = distinctUses([...backends, evaluator]);
      if (before > 0 && backends.length > before) {
        notify(settings.onNotice, 'backend', mixtureNotice(backends));
      }
      await onResumePoint?.(state, false);
      if (!onGeneration) return;
      const { genes, violation } = search.best ?? {};
      // A spread would read the mean, which takes a pass over the population.
      await onGeneration(
        Object.assign(progress, { genes }, violation === undefined ? {} : { violation }),
      );
    },
    onStop: () => onResumePoint?.(state, true),
  });
  return polish && signal?.aborted ? 'aborted' : stopped;
}

function without(options: object, keys: readonly string[]): object {
  return Object.fromEntries(Object.entries(options).filter(([key]) => !keys.includes(key)));
}
