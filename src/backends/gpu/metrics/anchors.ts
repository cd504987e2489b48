import anchorSource from '../../../../shaders/metrics/anchor.wgsl?raw';
import bucketsSource from '../../../../shaders/metrics/buckets.wgsl?raw';
import guideSource from '../../../../shaders/metrics/build-guide.wgsl?raw';
import mergeSource from '../../../../shaders/metrics/merge-runs.wgsl?raw';
import tileSource from '../../../../shaders/metrics/score-tile.wgsl?raw';
import searchSource from '../../../../shaders/metrics/search.wgsl?raw';
import runsSource from '../../../../shaders/metrics/sort-runs.wgsl?raw';
import { clamp, roundUp } from '../../../support/arrays.js';
import type { MergedRows } from '../../packing/rows.js';
import type { RowRange } from '../model.js';
import type { Batch } from '../recorder.js';
import type { Constants } from '../wgsl.js';
import type { Storage, Workspace } from '../workspace.js';

const RUN = 32;
/** Outputs of one thread in a merge or in the guide. It must divide two runs. */
const STRETCH = 64;
const MOST_BUCKETS = 2 ** 22;

/** The sorted class of each individual of a batch, with a guide for searching it. */
export interface SortedAnchors {
  readonly anchors: Storage;
  readonly guide: Storage;
  /** What a kernel needs in order to search them. */
  readonly sources: readonly string[];
  readonly constants: Constants;
  /** Takes in a tile of the anchors' scores. */
  addTile(batch: Batch, tile: RowRange): void;
  /** Merges the tiles, and builds the guide. */
  finish(batch: Batch): void;
}

export async function sortAnchors(
  workspace: Workspace,
  rows: MergedRows,
  inputs: { scores: Storage; weights: Storage },
): Promise<SortedAnchors> {
  const count = rows.anchors;
  // More buckets save searches but take time to fill. This balances the two.
  const balanced = Math.sqrt(2 * count * (rows.count - count));
  const buckets = roundUp(clamp(balanced, STRETCH, MOST_BUCKETS), STRETCH);
  const constants = {
    ANCHORS: count,
    BUCKETS: buckets,
    COUNTS_PAIRS: 'sorts' in rows.metric && rows.metric.sorts === 'smaller',
  };
  const sources = [anchorSource, searchSource, bucketsSource];
  const [sortRuns, mergeRuns, buildGuide] = await Promise.all([
    workspace.compile([anchorSource, tileSource, runsSource], { ...constants, RUN }),
    workspace.compile([anchorSource, mergeSource], { ...constants, STRETCH }),
    workspace.compile([...sources, guideSource], { ...constants, STRETCH }),
  ]);

  const copies = [workspace.scratch(8 * count), workspace.scratch(8 * count)];
  const passes = Math.max(0, Math.ceil(Math.log2(count / RUN)));
  const anchors = copies[passes % 2];
  const guide = workspace.scratch(4 * buckets);
  const sortTile = sortRuns({ ...inputs, sorted: copies[0] });
  const merges = copies.map((runs, from) => mergeRuns({ runs, merged: copies[1 - from] }));
  const fillGuide = buildGuide({ anchors, guide });

  return {
    anchors,
    guide,
    sources,
    constants,
    addTile(batch, tile) {
      const threads = Math.ceil((tile.endRow - tile.firstRow) / RUN) * batch.individuals;
      sortTile({ threads, work: 8 * RUN }, { ...batch, ...tile, tileStart: tile.firstRow });
    },
    finish(batch) {
      const work = 5 * STRETCH;
      for (let pass = 0; pass < passes; pass++) {
        const threads = Math.ceil(count / STRETCH) * batch.individuals;
        merges[pass % 2]({ threads, work }, { ...batch, span: RUN * 2 ** pass });
      }
      fillGuide({ threads: (buckets / STRETCH) * batch.individuals, work }, batch);
    },
  };
}
