import fourLanes from '../../../../shaders/common/four-lanes.wgsl?raw';
import genomesSource from '../../../../shaders/common/genomes.wgsl?raw';
import oneLane from '../../../../shaders/common/one-lane.wgsl?raw';
import tableSource from '../../../../shaders/wowa/build-table.wgsl?raw';
import factorSource from '../../../../shaders/wowa/distance-by-factor.wgsl?raw';
import quantifierSource from '../../../../shaders/wowa/quantifier.wgsl?raw';
import chainsSource from '../../../../shaders/wowa/score-chains.wgsl?raw';
import groupsSource from '../../../../shaders/wowa/score-groups.wgsl?raw';
import workgroupSource from '../../../../shaders/wowa/workgroup-table.wgsl?raw';
import { roundUp } from '../../../support/arrays.js';
import { toPanels } from '../../packing/factor.js';
import type { FactorForm, TableForm } from '../../packing/wowa.js';
import { createTreeSum } from '../metrics/tree-sum.js';
import {
  type GpuModel,
  type BatchBuffers,
  type GpuProgram,
  type RowRange,
  scoreInBlocks,
} from '../model.js';
import type { DeviceBatch } from '../device/recorder.js';
import { FULL_DISPATCH, type WorkShape } from '../device/shape.js';
import type { Constants } from '../device/wgsl.js';
import type { BufferHandle, Workspace } from '../device/workspace.js';
import { toCells, toGroups } from './wowa-layout.js';
import { withRowColumns } from './wowa-workgroup.js';

const LANES = 4;
/** With fewer rows in a group than this, holding its part of the table in registers gains nothing. */
const ROWS_PER_GROUP = 8;
/** A table of this many takes a quarter of the workgroup memory that every device has. */
const MOST_WORKGROUP_SUBSETS = 1024;
/** The values of a row that workgroup-table.wgsl reads at once. */
const STEP = 4;

/** On hardware, reading a large table from global memory costs more than evaluating Q again. */
export function tablePays({ software }: WorkShape, { subsets }: TableForm): boolean {
  return software || subsets.length <= MOST_WORKGROUP_SUBSETS;
}

/** WOWA for narrow data: tabulates Q, and scores each row with a short dot product. */
export async function tableModel(
  workspace: Workspace,
  batchBuffers: BatchBuffers,
  packed: TableForm,
  quantifier: Constants,
): Promise<GpuModel> {
  const { software } = workspace.shape;
  const { table, build } = await createTable(workspace, batchBuffers, packed.subsets, quantifier);
  const { rows, depth } = packed;
  const grouped = packed.groups * ROWS_PER_GROUP <= rows.count;
  const parts = software ? 4 : 1;
  const rowVectors = Math.ceil((depth + 1) / 4);
  const chainVectors = Math.ceil(depth / 8);
  // 256 individuals give one workgroup for each chunk.
  const longChunks = !rows.bounds && rows.count >= 2 * workspace.shape.chunkRows * FULL_DISPATCH;
  const model: GpuModel = {
    rows,
    individualsPerThread: LANES * parts,
    chunkRows: software ? (grouped ? 256 : 64) : (longChunks ? 2 : 1) * workspace.shape.chunkRows,
    prepare: build,
    inWorkgroup() {
      const subsets = packed.subsets.length;
      // For distance, a thread that takes four individuals shares each read of a row among them.
      if (software || subsets > MOST_WORKGROUP_SUBSETS || rows.metric.euclidean) return undefined;
      const paddedLength = roundUp(depth, STEP);
      return withRowColumns(
        workspace,
        {
          values: packed.values,
          keys: packed.chains,
          length: depth,
          paddedLength,
          keyBits: subsets > 256 ? 16 : 8,
        },
        {
          sources: [workgroupSource],
          constants: { SUBSETS: subsets, STEP },
          buffers: { table },
          workgroupBytes: 4 * subsets,
          rowWork: 2 * paddedLength,
          rowTurns: paddedLength / STEP + 1,
        },
      );
    },
    async connect(sink) {
      const source = grouped ? groupsSource : chainsSource;
      const kernel = await workspace.compile([fourLanes, sink.source, source], {
        ...sink.constants,
        LANES,
        DEPTH: depth,
        PARTS: parts,
        CHUNK_ROWS: model.chunkRows,
        ROW_VECTORS: rowVectors,
        CHAIN_VECTORS: chainVectors,
      });
      const upload = (block: RowRange): Record<string, BufferHandle> => {
        if (!grouped)
          return { cells: workspace.upload(toCells(packed.values, packed.chains, depth, block)) };
        const groups = toGroups(packed, block, 4 * rowVectors, 8 * chainVectors);
        return { rows: workspace.upload(groups.rows), chains: workspace.upload(groups.chains) };
      };
      return scoreInBlocks(workspace, model, {
        rowBytes: grouped ? 16 * rowVectors : 8 * depth,
        rowWork: depth * LANES * parts,
        bind: (block) => kernel({ table, ...upload(block), ...sink.buffers }),
      });
    },
  };
  return model;
}

/** WOWA and distance fused, at a cost that does not grow with the rows. */
export async function factorProgram(
  workspace: Workspace,
  batchBuffers: BatchBuffers,
  packed: FactorForm,
  quantifier: Constants,
): Promise<GpuProgram> {
  const { software } = workspace.shape;
  const parts = software ? 2 : 1;
  // 256 individuals give one workgroup for each panel.
  const panelRows = software ? 12 : packed.triangle.length > 8 * (FULL_DISPATCH - 1) ? 8 : 4;
  const factor = toPanels(packed, panelRows);
  const span = packed.subsets.length;
  const panels = factor.length / (panelRows * span);
  const [{ table, build }, treeSum, kernel] = await Promise.all([
    createTable(workspace, batchBuffers, packed.subsets, quantifier),
    createTreeSum(workspace, batchBuffers.results, { type: 'floats', count: panels }),
    workspace.compile([fourLanes, factorSource], {
      LANES,
      PARTS: parts,
      PANEL_ROWS: panelRows,
      PANEL_VECTORS: panelRows / 4,
    }),
  ]);
  const multiply = kernel({
    table,
    factor: workspace.upload(factor),
    partials: treeSum.partials,
  });
  const individualsPerThread = LANES * parts;
  return {
    totals: 'floats',
    fitnessOf: packed.rows.fitnessOf,
    individualsPerThread,
    upload: undefined,
    run(batch) {
      build(batch);
      const tasks = (panels * batch.stride) / individualsPerThread;
      multiply({ tasks, work: span * (individualsPerThread + panelRows) }, { ...batch, span });
      treeSum.run(batch);
    },
  };
}

async function createTable(
  workspace: Workspace,
  { genomes }: BatchBuffers,
  subsets: Uint32Array,
  quantifier: Constants,
): Promise<{ table: BufferHandle; build: (batch: DeviceBatch) => void }> {
  const perThread = workspace.shape.software ? 512 : 16;
  const table = workspace.scratch(4 * subsets.length);
  const kernel = await workspace.compile([oneLane, genomesSource, quantifierSource, tableSource], {
    ...quantifier,
    SUBSETS_PER_THREAD: perThread,
  });
  const dispatch = kernel({ genomes, subsets: workspace.upload(toWholeVectors(subsets)), table });
  const span = subsets.length;
  const work = 8 * Math.min(perThread, span);
  return {
    table,
    build(batch) {
      const tasks = Math.ceil(span / perThread) * batch.stride;
      dispatch({ tasks, work }, { ...batch, span });
    },
  };
}

function toWholeVectors(subsets: Uint32Array): Uint16Array {
  const packed = new Uint16Array(roundUp(subsets.length, 8));
  packed.set(subsets);
  return packed;
}
