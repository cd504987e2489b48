import { platform } from '#platform';
import { gpuOnly } from '../models/custom/spec.js';
import { familyOf, kindOf } from '../models/kinds.js';
import { InputError, messageOf } from '../support/errors.js';
import { notify } from '../support/notices.js';
import { repaysGpu } from './auto.js';
import type { BackendSettings, CheckedEvaluator, ScoringProblem } from './backend.js';
import { createCpuEvaluator } from './cpu/evaluator.js';
import { planCpu } from './cpu/models/table.js';
import { describeAdapter, findAdapter } from './gpu/adapter.js';
import { createReferenceEvaluator } from './reference/evaluator.js';
import { orOnCpu } from './wrong-result.js';

export async function openEvaluator(
  problem: ScoringProblem,
  settings: BackendSettings,
): Promise<CheckedEvaluator> {
  return guarded(await openBackend(problem, settings), problem);
}

async function openBackend(
  problem: ScoringProblem,
  settings: BackendSettings,
): Promise<CheckedEvaluator> {
  if (kindOf(problem.model).code) {
    if (settings.backend !== 'auto' && settings.backend !== 'gpu') throw gpuOnly(settings.backend);
    return openGpu(problem, await findAdapter(), settings);
  }
  if (settings.backend === 'reference') return createReferenceEvaluator(problem);
  if (settings.backend === 'gpu') return openGpu(problem, await findAdapter(), settings);
  const plan = planCpu(problem);
  const onCpu = (): Promise<CheckedEvaluator> => createCpuEvaluator(plan, settings);
  if (
    settings.backend === 'auto' &&
    repaysGpu(plan.nanoseconds, settings, platform.cores()) &&
    platform.mayHaveGpu()
  ) {
    // Having no adapter is no failure here: the result names the backend that ran.
    const found = await findAdapter().catch(() => undefined);
    try {
      if (found && !describeAdapter(found).software)
        return await orOnCpu(settings, () => openGpu(problem, found, settings), onCpu);
    } catch (error) {
      notify(
        settings.onNotice,
        'backend',
        `The GPU did not start, so the cpu backend runs: ${messageOf(error)}`,
      );
    }
  }
  return onCpu();
}

async function openGpu(
  problem: ScoringProblem,
  found: GPUAdapter,
  { unchecked }: BackendSettings,
): Promise<CheckedEvaluator> {
  const { createGpuEvaluator } = await import('./gpu/evaluator.js');
  const { checked } = await import('./gpu/check/checked.js');
  const device = await createGpuEvaluator(problem, found);
  return unchecked ? device : checked(device, problem);
}

/** What all backends share: genomes are checked, calls take turns, and none outlives `dispose`. */
export function guarded(
  inner: CheckedEvaluator,
  { model, dataset }: ScoringProblem,
): CheckedEvaluator {
  const family = familyOf(model, dataset.inputs);
  const { length } = family.genome;
  const { confirm } = inner;
  let disposed = false;
  let turn: Promise<unknown> = Promise.resolve();

  async function evaluate(genomes: Float32Array): Promise<Float64Array> {
    if (!(genomes instanceof Float32Array)) throw new InputError('Genomes must be a Float32Array.');
    if (genomes.length % length !== 0) {
      throw new InputError(
        `${genomes.length} genes are not a whole number of genomes of ${length}.`,
      );
    }
    try {
      if (!disposed) return await inner.evaluate(family.admit(genomes));
    } catch (error) {
      if (!disposed) throw error;
    }
    throw new Error('The evaluator was disposed.');
  }

  function inTurn<Result>(call: () => Promise<Result>): Promise<Result> {
    const result = turn.then(call);
    turn = result.then(ignore, ignore);
    return result;
  }

  return {
    backend: inner.backend,
    adapter: inner.adapter,
    confirm: confirm && ((best) => inTurn(() => confirm(best && family.admit(best)))),
    evaluate: (genomes) => inTurn(() => evaluate(genomes)),
    dispose() {
      disposed = true;
      inner.dispose();
    },
  };
}

function ignore(): void {}
