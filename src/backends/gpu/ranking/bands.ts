import bandRowsSource from '../../../../shaders/ranking/band-rows.wgsl?raw';
import chooseSource from '../../../../shaders/ranking/choose-bands.wgsl?raw';
import partitionSource from '../../../../shaders/ranking/partition.wgsl?raw';
import prefixSumSource from '../../../../shaders/ranking/prefix-sum.wgsl?raw';
import { clamp } from '../../../support/arrays.js';
import { below, randomStream } from '../../../support/random.js';
import type { MergedRows } from '../../packing/rows.js';
import type { WorkgroupScorer } from '../model.js';
import { affordableRows, MOST_THREADS } from '../device/shape.js';
import type { BufferHandle, Workspace } from '../device/workspace.js';
import type { RowSource } from './row-source.js';
import { planSorter, prefixSumConstants, SORT_SOURCES } from './sorter.js';

/** The threads of a tile, and the most rows that each holds. Hardware holds them in registers. */
const TILES = { hardware: [MOST_THREADS, 8], software: [64, 64] };
/** Neighbouring rows that go to one tile, so that their reads share cache lines. */
const STRIPE = 16;
const MOST_BANDS = 2 * MOST_THREADS - 1;
/** The rows of the unsorted class that a band should have at most. */
const BAND_OTHERS = 16_384;
/** With this many, a band's size is within about a tenth of what was meant. */
const SAMPLES_PER_BAND = 96;
/** The share of a workgroup's room that a band should fill, with that many samples and with fewer. */
const FILL = { sure: 0.75, unsure: 0.6 };

/** For more rows than one workgroup ranks: partitions them by score, once, into bands that it does. */
export async function rowsInBands(
  workspace: Workspace,
  rows: MergedRows,
  scorer: WorkgroupScorer,
  rowWeights: BufferHandle,
): Promise<RowSource> {
  const { shape } = workspace;
  const { anchors, count } = rows;
  const others = count - anchors;
  const largest = (otherBytes: number): number =>
    planSorter(shape, { sorted: Infinity, sought: 0, otherBytes }).room;
  const [room, mostSamples] = [largest(0), largest(scorer.workgroupBytes)];
  const sure = (SAMPLES_PER_BAND * anchors) / (FILL.sure * room) <= mostSamples;
  const fill = sure ? FILL.sure : FILL.unsure;
  const anchorBands = anchors / (fill * room);
  const wanted = Math.max(anchorBands, others / BAND_OTHERS);
  const bands = clamp(Math.ceil(wanted), 2, Math.min(MOST_BANDS, Math.ceil(mostSamples / 2)));
  const samples = Math.min(SAMPLES_PER_BAND * bands, mostSamples);

  const rowWork = scorer.rowWork + 8 + Math.log2(bands);
  const [tileThreads, mostTurns] = TILES[shape.software ? 'software' : 'hardware'];
  const tileTurns = affordableRows(shape, { threads: tileThreads, rowWork }, [1, mostTurns]);
  const [anchorTiles, otherTiles] = [anchors, others].map((size) =>
    Math.ceil(size / (tileTurns * tileThreads)),
  );
  const tiles = anchorTiles + otherTiles;
  const layout = { ANCHORS: anchors, ROWS: count, BANDS: bands };
  // Carrying weights doubles the bytes that the partition moves.
  const weighted = rows.weights.some((weight) => weight !== 1);
  const constants = { ...layout, ANCHOR_TILES: anchorTiles, TILES: tiles, WEIGHTED: weighted };
  const buffers = {
    bottoms: workspace.scratch(4 * bands),
    marks: workspace.scratch(8 * (bands + 1) * tiles),
    bandedScores: workspace.scratch(4 * count),
    bandedWeights: workspace.scratch(weighted ? 4 * count : 4),
  };
  const sampler = planSorter(shape, {
    sorted: samples,
    sought: 0,
    otherBytes: scorer.workgroupBytes,
  });
  const [chooseKernel, partitionKernel] = await Promise.all([
    workspace.compileForWorkgroups(
      [...scorer.sources, ...SORT_SOURCES, chooseSource],
      { ...scorer.constants, ...sampler.constants, ...layout, SAMPLES: samples },
      sampler.threads,
    ),
    workspace.compileForWorkgroups(
      [...scorer.sources, prefixSumSource, partitionSource],
      {
        ...scorer.constants,
        ...prefixSumConstants(tileThreads, bands),
        ...constants,
        BAND_BITS: Math.ceil(Math.log2(bands)),
        OWN_BANDS: Math.ceil((bands + 1) / tileThreads),
        TILE_TURNS: tileTurns,
        UNROLLS: !shape.software,
        STRIPE,
      },
      tileThreads,
    ),
  ]);
  const sampledRows = workspace.upload(sampleRows(rows, samples, anchorBands / wanted));
  const choose = chooseKernel({ ...scorer.buffers, ...buffers, sampledRows });
  const partition = partitionKernel({ ...scorer.buffers, ...buffers, rowWeights });

  const sorter = planSorter(shape, {
    // Where the other class decides the bands, one of them may still get all anchors.
    sorted: anchors,
    // Ties can put most rows in one band, which then needs threads enough for short loops.
    sought: Math.max(others / bands, count / 32),
    otherBytes: 0,
  });
  // Each thread has a few turns of four rows in a tile, and all threads have a tile.
  const useful = Math.max(count / (bands * tiles) / 16, sorter.threads / anchorTiles);
  return {
    bands,
    sorter,
    inPieces: true,
    sources: [bandRowsSource],
    constants: {
      ...constants,
      SHARERS: clamp(2 ** Math.floor(Math.log2(useful)), 1, sorter.threads),
    },
    buffers: { ...buffers, submits: () => workspace.recorder.cuts.buffer },
    rowWork: 2,
    prepare(batch) {
      scorer.prepare(batch);
      choose(
        { tasks: batch.individuals, work: samples * (rowWork + 16) },
        { ...batch, span: samples },
      );
      partition({ tasks: tiles * batch.individuals, work: (count / tiles) * rowWork }, batch);
    },
  };
}

/** One row at random from each of `samples` stretches, of which the anchors have `anchorShare`. */
function sampleRows(
  { anchors, count }: MergedRows,
  samples: number,
  anchorShare: number,
): Uint32Array {
  const random = randomStream(0, 'bands');
  const ofAnchors = Math.round(samples * anchorShare);
  const draw = (index: number, stretches: number, rows: number): number =>
    Math.floor((index * rows + below(rows, random)) / stretches);
  return Uint32Array.from({ length: samples }, (_, index) =>
    index < ofAnchors
      ? draw(index, ofAnchors, anchors)
      : anchors + draw(index - ofAnchors, samples - ofAnchors, count - anchors),
  );
}
