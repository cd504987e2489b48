import rowsSource from '../../../../shaders/queries/from-rows.wgsl?raw';
import topsSource from '../../../../shaders/queries/from-tops.wgsl?raw';
import mrrSource from '../../../../shaders/queries/mrr.wgsl?raw';
import ndcgSource from '../../../../shaders/queries/ndcg.wgsl?raw';
import rankSource from '../../../../shaders/queries/rank.wgsl?raw';
import topSource from '../../../../shaders/queries/top.wgsl?raw';
import { clamp } from '../../../support/arrays.js';
import { longestList, worthsUpTo } from '../../packing/lists.js';
import type { WorkShape } from '../device/shape.js';
import type { Workspace } from '../device/workspace.js';
import { createTreeSum } from '../metrics/tree-sum.js';
import type { BatchBuffers, GpuModel, GpuProgram } from '../model.js';
import { storeScores } from '../ranking/scores.js';
import { planPieces, WHOLE_LIST } from './pieces.js';

/** The most places that a thread holds in registers. */
const MOST_SLOTS = 20;
/** With this many pieces, 256 individuals fill 64 workgroups. */
const WANTED_PIECES = 16;
/** A short piece is mostly spent on filling its top. A long one leaves a GPU too few threads. */
const PIECE_ROWS = { least: 32, hardware: 256, software: 4096 };
/** Roughly what offering a row to one slot costs, in memory accesses. */
const SLOT_WORK = 0.5;

/** WGSL that defines `takeTie` and `withCredit`, and what it takes for a row's gain. */
export interface QueryCredit {
  readonly source: string;
  readonly gainOf: (shareOfIdeal: number) => number;
}

export const ndcgCredit: QueryCredit = { source: ndcgSource, gainOf: (share) => share };
export const mrrCredit: QueryCredit = { source: mrrSource, gainOf: Math.sign };

/** A metric by query: threads find the top of each list, and its ties earn the credit. */
export async function queryProgram(
  workspace: Workspace,
  { results }: BatchBuffers,
  model: GpuModel,
  credit: QueryCredit,
): Promise<GpuProgram> {
  const { bounds = new Uint32Array(1), count, targets, metric, fitnessOf } = model.rows;
  const lists = (bounds.length - 1) / 2;
  const depth = Math.min(metric.depth, longestList(bounds));
  const passes = Math.ceil(depth / MOST_SLOTS);
  const slots = Math.ceil(depth / passes);
  const { levels, storedTops } = planPieces(bounds, pieceRowsFor(workspace.shape, count));
  const [scorer, treeSum] = await Promise.all([
    storeScores(workspace, model),
    createTreeSum(workspace, results, { type: 'floats', count: lists }),
  ]);
  const constants = {
    ...scorer.constants,
    DEPTH: depth,
    PASSES: passes,
    SLOTS: slots,
    IN_PIECES: storedTops > 0,
    WHOLE_LIST,
  };
  const kernels = await Promise.all(
    [rowsSource, topsSource]
      .slice(0, levels.length)
      .map((from) => workspace.compile([topSource, from, credit.source, rankSource], constants)),
  );
  const buffers = {
    ...scorer.buffers,
    gains: workspace.upload(Float32Array.from(targets, credit.gainOf)),
    worths: workspace.upload(new Float32Array(worthsUpTo(depth))),
    tops: workspace.scratch(8 * Math.max(storedTops * (slots + 1), 1)),
    progress: workspace.scratch(8 * (passes > 1 ? lists : 1)),
    partials: treeSum.partials,
  };
  const steps = levels.map(({ pieces, meanLength }, level) => ({
    dispatch: kernels[Math.min(level, 1)]({ ...buffers, pieces: workspace.upload(pieces) }),
    pieces: pieces.length / 4,
    work: meanLength * (level === 0 ? 1 : slots) * (1 + SLOT_WORK * slots) + 2 * slots,
  }));
  return {
    totals: 'floats',
    fitnessOf,
    individualsPerThread: model.individualsPerThread,
    upload: model.upload,
    run(batch) {
      model.prepare?.(batch);
      scorer.prepare(batch);
      // Like the stored scores, all that follows from them is unpadded.
      const unpadded = { ...batch, stride: batch.individuals };
      for (let pass = 0; pass < passes; pass++) {
        for (const { dispatch, pieces, work } of steps) {
          dispatch({ tasks: pieces * batch.individuals, work }, { ...unpadded, span: pass });
        }
      }
      treeSum.run(unpadded);
    },
  };
}

function pieceRowsFor({ software }: WorkShape, rows: number): number {
  if (software) return PIECE_ROWS.software;
  return clamp(Math.floor(rows / WANTED_PIECES), PIECE_ROWS.least, PIECE_ROWS.hardware);
}
