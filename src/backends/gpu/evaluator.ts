import { familyOf } from '../../models/kinds.js';
import type { Evaluator, ScoringProblem } from '../backend.js';
import type { PackedWowa } from '../packing/wowa.js';
import { describeAdapter } from './adapter.js';
import { programFor } from './models/programs.js';
import { openWorkspace } from './device/open-workspace.js';
import { PopulationScorer, RESULT_BYTES } from './scorer.js';
import type { WorkShape } from './device/shape.js';
import type { Workspace } from './device/workspace.js';
import { rowScorer } from './user-wgsl/scores.js';

/** For tests and benchmarks: choices that otherwise follow from the adapter and the data. */
export interface GpuOverrides {
  readonly form?: PackedWowa['form'];
  readonly shape?: Partial<WorkShape>;
}

export interface GpuEvaluator extends Evaluator {
  readonly device: GPUDevice;
  /** For a model in WGSL, which only a device can score: one individual's score for each row. */
  readonly scoreRowsOf?: (genes: Float32Array) => Promise<Float64Array>;
}

export async function createGpuEvaluator(
  problem: ScoringProblem,
  found: GPUAdapter,
  overrides: GpuOverrides = {},
): Promise<GpuEvaluator> {
  const genes = familyOf(problem.model, problem.dataset.inputs).genome.length;
  async function buildScorer(workspace: Workspace): Promise<PopulationScorer> {
    const batchBuffers = {
      genomes: workspace.scratch(4 * genes),
      results: workspace.scratch(RESULT_BYTES),
    };
    return new PopulationScorer(
      workspace,
      batchBuffers,
      await programFor(workspace, batchBuffers, problem, overrides.form),
      genes,
    );
  }
  const { guarded, built: scorer } = await openWorkspace(found, buildScorer, overrides.shape);
  const { device } = guarded;
  const { model, dataset } = problem;
  let scoreRows: Awaited<ReturnType<typeof rowScorer>> | undefined;
  return {
    backend: 'gpu',
    adapter: describeAdapter(found),
    device,
    evaluate: (genomes) => scorer.score(genomes, guarded),
    ...('wgsl' in model && {
      scoreRowsOf: (own) =>
        guarded.guard(async () =>
          (scoreRows ??= await rowScorer(scorer.workspace, model, dataset))(own),
        ),
    }),
    dispose: () => device.destroy(),
  };
}
