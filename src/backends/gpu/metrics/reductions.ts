import type { MetricKind } from '../../../metrics/metric.js';
import type { GpuModel, BatchBuffers, GpuProgram } from '../model.js';
import { mrrCredit, ndcgCredit, queryProgram } from '../queries/program.js';
import {
  aucCredit,
  equalErrorCredit,
  partialAucCredit,
  precisionCredit,
  recallCredit,
} from '../ranking/credits.js';
import { rankingProgram } from '../ranking/program.js';
import type { Workspace } from '../device/workspace.js';
import { distanceProgram } from './distance.js';

/** Turns a model's scores into one total for each individual. */
type GpuReduction = (
  workspace: Workspace,
  batchBuffers: BatchBuffers,
  model: GpuModel,
) => Promise<GpuProgram>;

const REDUCTIONS: Record<MetricKind, GpuReduction> = {
  distance: distanceProgram,
  ndcg: (...parts) => queryProgram(...parts, ndcgCredit),
  mrr: (...parts) => queryProgram(...parts, mrrCredit),
  auc: (...parts) => rankingProgram(...parts, aucCredit),
  'average-precision': (...parts) => rankingProgram(...parts, precisionCredit),
  recall: (...parts) => rankingProgram(...parts, recallCredit),
  'partial-auc': (...parts) => rankingProgram(...parts, partialAucCredit),
  'equal-error-rate': (...parts) => rankingProgram(...parts, equalErrorCredit),
};

/** Joins a model to the metric that its rows were merged for. */
export function withMetric(
  workspace: Workspace,
  batchBuffers: BatchBuffers,
  model: GpuModel,
): Promise<GpuProgram> {
  return REDUCTIONS[model.rows.metric.kind](workspace, batchBuffers, model);
}
