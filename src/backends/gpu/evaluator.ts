import { familyOf } from '../../models/kinds.js';
import type { Evaluator, Problem } from '../backend.js';
import type { PackedWowa } from '../packing/wowa.js';
import { describeAdapter } from './adapter.js';
import type { Ports, Program } from './model.js';
import { programFor } from './models/programs.js';
import { openWorkspace } from './open-workspace.js';
import { PopulationScorer, RESULT_BYTES } from './scorer.js';
import type { TileShape } from './shape.js';
import type { Workspace } from './workspace.js';

/** For tests and benchmarks: choices that otherwise follow from the adapter and the data. */
export interface GpuOverrides {
  readonly form?: PackedWowa['form'];
  readonly shape?: Partial<TileShape>;
}

export interface GpuEvaluator extends Evaluator {
  readonly device: GPUDevice;
}

type Build = (workspace: Workspace, ports: Ports) => Promise<Program>;

export function createGpuEvaluator(
  problem: Problem,
  found: GPUAdapter,
  overrides: GpuOverrides = {},
): Promise<GpuEvaluator> {
  const genes = familyOf(problem.model, problem.dataset.inputs).genome.length;
  const build: Build = (workspace, ports) => programFor(workspace, ports, problem, overrides.form);
  return openProgram(found, genes, build, overrides);
}

/** Opens a device, and scores genomes of `genes` genes with the program that `build` makes on it. */
export async function openProgram(
  found: GPUAdapter,
  genes: number,
  build: Build,
  overrides: GpuOverrides = {},
): Promise<GpuEvaluator> {
  async function buildScorer(workspace: Workspace): Promise<PopulationScorer> {
    const ports = {
      genomes: workspace.scratch(4 * genes),
      results: workspace.scratch(RESULT_BYTES),
    };
    return new PopulationScorer(workspace, ports, await build(workspace, ports), genes);
  }
  const { session, built: scorer } = await openWorkspace(found, buildScorer, overrides.shape);
  const { device } = session;
  return {
    backend: 'gpu',
    adapter: describeAdapter(found),
    device,
    evaluate: (genomes) => scorer.score(genomes, session),
    dispose: () => device.destroy(),
  };
}
