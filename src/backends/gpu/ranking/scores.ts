import sinkSource from '../../../../shaders/metrics/sink-scores.wgsl?raw';
import storedSource from '../../../../shaders/ranking/stored-scores.wgsl?raw';
import { roundUp } from '../../../support/arrays.js';
import type { GpuModel, WorkgroupScorer } from '../model.js';
import type { Workspace } from '../device/workspace.js';

/** For a model that cannot score within a workgroup: its own kernel stores all scores first. */
export async function storeScores(workspace: Workspace, model: GpuModel): Promise<WorkgroupScorer> {
  const { count } = model.rows;
  // An odd number of cache lines, so that individuals do not compete for the same part of a cache.
  const apart = Math.min(
    roundUp(count, 32) + 16,
    Math.max(roundUp(count, 4), workspace.shape.bindingBytes / 4),
  );
  const constants = { SCORES_APART: apart };
  const buffers = { storedScores: workspace.scratch(4 * apart) };
  const score = await model.connect({ source: sinkSource, constants, buffers });
  return {
    sources: [storedSource],
    constants,
    buffers,
    workgroupBytes: 0,
    rowWork: 1,
    rowTurns: 0,
    stored: true,
    prepare: score,
  };
}
