// A workgroup deals the anchors into buckets and sorts each bucket. A crowded one is merge-sorted,
// so ties and outliers cost log² comparisons a row at worst. It has room for about 2,300 anchors,
// or 1,000 at WebGPU's default limit. With more, a sorted sample cuts the scores into bands, the
// rows are partitioned once, and each band gets a workgroup. A band that still overflows is ranked
// piece by piece.

import countsSource from '../../../../shaders/metrics/sum-counts.wgsl?raw';
import curveSource from '../../../../shaders/ranking/credits/curve.wgsl?raw';
import rankSource from '../../../../shaders/ranking/rank.wgsl?raw';
import searchSource from '../../../../shaders/ranking/search.wgsl?raw';
import { sum } from '../../../support/arrays.js';
import { createTreeSum } from '../metrics/tree-sum.js';
import type { GpuModel, BatchBuffers, GpuProgram } from '../model.js';
import { TOTAL_BITS } from '../scorer.js';
import type { Workspace } from '../device/workspace.js';
import { rowsInBands } from './bands.js';
import { type Classes, type Credit, FULL_SHARE } from './credits.js';
import { allRows, rankingWork } from './row-source.js';
import { storeScores } from './scores.js';
import { SORT_SOURCES } from './sorter.js';

/** An exact ranking metric: workgroups find each individual's ROC curve, and sum its credits. */
export async function rankingProgram(
  workspace: Workspace,
  { results }: BatchBuffers,
  model: GpuModel,
  creditFor: (classes: Classes) => Credit,
): Promise<GpuProgram> {
  const { rows } = model;
  const { anchors, anchorsArePositive, weights, negativeWorth } = rows;
  const sides = [sum(weights.subarray(0, anchors)), sum(weights.subarray(anchors))];
  const [positives, negatives] = anchorsArePositive ? sides : sides.toReversed();
  const credit = creditFor({ positives, negatives, negativeWorth, rate: rows.metric.rate });
  const most = BigInt(positives) * BigInt(credit.most);
  const droppedBits = Math.max(0, most.toString(2).length - TOTAL_BITS);
  const mostKept = Number(most >> BigInt(droppedBits));

  const scorer = model.inWorkgroup?.() ?? (await storeScores(workspace, model));
  const rowWeights = workspace.upload(new Uint32Array(weights));
  const source =
    allRows(workspace, rows, scorer, rowWeights) ??
    (await rowsInBands(workspace, rows, scorer, rowWeights));
  const { bands, sorter } = source;
  const [treeSum, kernel] = await Promise.all([
    createTreeSum(workspace, results, { type: 'counts', count: bands, droppedBits }),
    workspace.compileForWorkgroups(
      [
        ...source.sources,
        ...SORT_SOURCES,
        searchSource,
        countsSource,
        curveSource,
        credit.source,
        rankSource,
      ],
      {
        ...source.constants,
        ...sorter.constants,
        ...credit.constants,
        FULL_SHARE,
        DROPPED_BITS: droppedBits,
        ANCHORS_ARE_POSITIVE: anchorsArePositive,
        IN_PIECES: source.inPieces,
      },
      sorter.threads,
    ),
  ]);
  const rank = kernel({ ...source.buffers, partials: treeSum.partials });
  const work = rankingWork(rows.count / bands, source.rowWork);
  const { fitnessOf = (share) => share } = credit;

  return {
    totals: 'counts',
    fitnessOf: (total) => fitnessOf(total / mostKept),
    individualsPerThread: model.individualsPerThread,
    upload: model.upload,
    run(batch) {
      model.prepare?.(batch);
      source.prepare(batch);
      rank({ tasks: bands * batch.individuals, work }, { ...batch, span: anchors });
      treeSum.run(batch);
    },
  };
}
