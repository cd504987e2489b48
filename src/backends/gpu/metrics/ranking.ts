import pairsSource from '../../../../shaders/metrics/count-pairs.wgsl?raw';
import probeSource from '../../../../shaders/metrics/probe.wgsl?raw';
import tileSource from '../../../../shaders/metrics/score-tile.wgsl?raw';
import sinkSource from '../../../../shaders/metrics/sink-scores.wgsl?raw';
import countsSource from '../../../../shaders/metrics/sum-counts.wgsl?raw';
import precisionSource from '../../../../shaders/metrics/sum-precision.wgsl?raw';
import totalsSource from '../../../../shaders/metrics/sum-tallies.wgsl?raw';
import tallySource from '../../../../shaders/metrics/tally-negatives.wgsl?raw';
import { roundUp, sum } from '../../../support/arrays.js';
import type { MergedRows } from '../../packing/rows.js';
import { cutRows, type GpuModel, type Ports, type Program } from '../model.js';
import type { Batch } from '../recorder.js';
import type { Storage, Workspace } from '../workspace.js';
import { sortAnchors, type SortedAnchors } from './anchors.js';
import { createReduction } from './reduce.js';

/** As in score-tile.wgsl. */
const PAGE_ROWS = 64;
const PAGE_INDIVIDUALS = 16;
const PROBE_ROWS = 128;
const SMALLEST_TILE_ROWS = 16_384;

/** What a ranking metric does with each row's place among the anchors. */
interface Tally {
  /** WGSL for probe.wgsl, and the buffers that it names. */
  readonly sources: readonly string[];
  readonly buffers: Readonly<Record<string, Storage>>;
  begin?(batch: Batch): void;
  finish(batch: Batch): void;
}

/** Exact AUC or average precision: sorts one class, and places each row of the other in it. */
export async function rankingProgram(
  workspace: Workspace,
  ports: Ports,
  model: GpuModel,
  createTally: typeof sumPrecision,
): Promise<Program> {
  const { rows } = model;
  const individualsPerThread = Math.max(PAGE_INDIVIDUALS, model.individualsPerThread);
  // A tile takes as many bytes as the sorted anchors, so that it does not shrink the batch.
  const tileRows = Math.min(
    Math.max(SMALLEST_TILE_ROWS, 2 * rows.anchors),
    Math.floor(workspace.shape.bindingBytes / (4 * individualsPerThread)),
  );
  const anchorTiles = cutRows({ firstRow: 0, endRow: rows.anchors }, tileRows);
  const otherTiles = cutRows({ firstRow: rows.anchors, endRow: rows.count }, tileRows);
  const longest = Math.max(anchorTiles[0].endRow, otherTiles[0].endRow - rows.anchors);
  const scores = workspace.scratch(4 * roundUp(longest, PAGE_ROWS));
  const weights = workspace.upload(new Uint32Array(rows.weights));

  const [score, sorted] = await Promise.all([
    model.connect({ source: tileSource + sinkSource, buffers: { scores } }),
    sortAnchors(workspace, rows, { scores, weights }),
  ]);
  const tally = await createTally(workspace, ports, rows, sorted);
  const probeKernel = await workspace.compile(
    [tileSource, ...sorted.sources, ...tally.sources, probeSource],
    {
      ...sorted.constants,
      PROBE_ROWS,
      FEW_PAIRS: sum(rows.weights) ** 2 / 2 < 2 ** 32,
    },
  );
  const { anchors, guide } = sorted;
  const probe = probeKernel({ anchors, guide, scores, weights, ...tally.buffers });
  const work = PROBE_ROWS * (4 + Math.log2(rows.anchors));

  return {
    rows,
    individualsPerThread,
    upload: model.upload,
    run(batch) {
      model.prepare?.(batch);
      for (const tile of anchorTiles) {
        score(batch, tile);
        sorted.addTile(batch, tile);
      }
      sorted.finish(batch);
      tally.begin?.(batch);
      for (const tile of otherTiles) {
        score(batch, tile);
        const threads = Math.ceil((tile.endRow - tile.firstRow) / PROBE_ROWS) * batch.individuals;
        probe({ threads, work }, { ...batch, ...tile, tileStart: tile.firstRow });
      }
      tally.finish(batch);
    },
  };
}

export async function countPairs(
  workspace: Workspace,
  { results }: Ports,
  rows: MergedRows,
): Promise<Tally> {
  const chunks = Math.ceil((rows.count - rows.anchors) / PROBE_ROWS);
  const reduction = await createReduction(workspace, results, 'counts', chunks);
  return {
    sources: [countsSource, pairsSource],
    buffers: { partials: reduction.partials },
    finish: (batch) => reduction.run(batch),
  };
}

export async function sumPrecision(
  workspace: Workspace,
  { results }: Ports,
  rows: MergedRows,
  { anchors, sources, constants }: SortedAnchors,
): Promise<Tally> {
  // Each section reads the totals of all later ones, so the square root keeps the whole linear.
  const section = Math.max(64, Math.ceil(Math.sqrt(rows.anchors)));
  const sections = Math.ceil(rows.anchors / section);
  const tallies = workspace.scratch(4 * rows.anchors);
  const totals = workspace.scratch(4 * sections);
  const [reduction, totalsKernel, precisionKernel] = await Promise.all([
    createReduction(workspace, results, 'floats', sections),
    workspace.compile([totalsSource], { ...constants, SECTION: section }),
    workspace.compile([...sources, precisionSource], { ...constants, SECTION: section }),
  ]);
  const steps = [
    totalsKernel({ tallies, totals }),
    precisionKernel({ anchors, tallies, totals, partials: reduction.partials }),
  ];
  return {
    sources: [tallySource],
    buffers: { tallies },
    begin({ individuals }) {
      workspace.recorder.commands().clearBuffer(tallies(), 0, 4 * rows.anchors * individuals);
    },
    finish(batch) {
      for (const step of steps)
        step({ threads: sections * batch.individuals, work: 4 * section }, batch);
      reduction.run(batch);
    },
  };
}
