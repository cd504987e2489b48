import fourRows from '../../../../shaders/common/four-rows.wgsl?raw';
import oneLane from '../../../../shaders/common/one-lane.wgsl?raw';
import type { Matrix } from '../../../data/dataset.js';
import { packCells } from '../../packing/plain.js';
import type { MergedRows } from '../../packing/rows.js';
import { type GpuModel, scoreInBlocks } from '../model.js';
import type { Constants } from '../device/wgsl.js';
import type { BufferHandle, Workspace } from '../device/workspace.js';

/** WGSL that defines `scoreRows` for four-rows.wgsl, with all that it needs. */
export interface RowKernel {
  readonly sources: readonly string[];
  readonly constants: Constants;
  readonly buffers: Readonly<Record<string, BufferHandle>>;
  /** An input as the kernel should see it. */
  readonly convert: (value: number) => number;
  /** Roughly the memory accesses for one row, with the individuals that were uploaded last. */
  readonly rowWork: () => number;
  readonly chunkRows: number;
  readonly upload?: GpuModel['upload'];
}

/** A model that reads each row's inputs as they are. */
export function plainModel<Rows extends Pick<MergedRows, 'count' | 'sources'>>(
  workspace: Workspace,
  matrix: Matrix,
  rows: Rows,
  { sources, constants, buffers, convert, rowWork, chunkRows, upload }: RowKernel,
): GpuModel<Rows> {
  const { inputs } = matrix;
  const model: GpuModel<Rows> = {
    rows,
    individualsPerThread: 1,
    chunkRows,
    upload,
    async connect(sink) {
      const kernel = await workspace.compile([oneLane, sink.source, fourRows, ...sources], {
        ...constants,
        ...sink.constants,
        LANES: 1,
        INPUTS: inputs,
        PARTS: 1,
        CHUNK_ROWS: chunkRows,
      });
      return scoreInBlocks(workspace, model, {
        rowBytes: 4 * inputs,
        get rowWork() {
          return rowWork();
        },
        bind({ firstRow, endRow }) {
          const layout = { length: (endRow - firstRow) * inputs, row: inputs, input: 1 };
          const cells = packCells(matrix, rows.sources.subarray(firstRow, endRow), convert, layout);
          return kernel({ ...buffers, cells: workspace.upload(cells), ...sink.buffers });
        },
      });
    },
  };
  return model;
}
