import type { MetricKind } from '../../../metrics/metric.js';
import type { GpuModel, Ports, Program } from '../model.js';
import type { Workspace } from '../workspace.js';
import { distanceProgram } from './distance.js';
import { countPairs, rankingProgram, sumPrecision } from './ranking.js';

type Reduction = (workspace: Workspace, ports: Ports, model: GpuModel) => Promise<Program>;

const REDUCTIONS: Record<MetricKind, Reduction> = {
  distance: distanceProgram,
  auc: (...parts) => rankingProgram(...parts, countPairs),
  'average-precision': (...parts) => rankingProgram(...parts, sumPrecision),
  recall: unavailable,
  'partial-auc': unavailable,
  'equal-error-rate': unavailable,
};

/** Joins a model to the metric that its rows were merged for. */
export function withMetric(workspace: Workspace, ports: Ports, model: GpuModel): Promise<Program> {
  return REDUCTIONS[model.rows.metric.kind](workspace, ports, model);
}

function unavailable(_: Workspace, __: Ports, { rows }: GpuModel): never {
  throw new Error(`The gpu backend has no reduction for ${rows.metric.kind}.`);
}
