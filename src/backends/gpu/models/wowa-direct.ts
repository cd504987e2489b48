import genomesSource from '../../../../shaders/common/genomes.wgsl?raw';
import oneLane from '../../../../shaders/common/one-lane.wgsl?raw';
import buildSource from '../../../../shaders/wowa/build-quantifiers.wgsl?raw';
import weightSource from '../../../../shaders/wowa/input-weight.wgsl?raw';
import quantifierSource from '../../../../shaders/wowa/quantifier.wgsl?raw';
import scoreSource from '../../../../shaders/wowa/score-directly.wgsl?raw';
import threadSource from '../../../../shaders/wowa/thread-direct.wgsl?raw';
import workgroupSource from '../../../../shaders/wowa/workgroup-direct.wgsl?raw';
import type { DirectForm } from '../../packing/wowa.js';
import { type GpuModel, type BatchBuffers, scoreInBlocks } from '../model.js';
import type { Constants } from '../device/wgsl.js';
import type { Workspace } from '../device/workspace.js';
import { toCells } from './wowa-layout.js';
import { withRowColumns } from './wowa-workgroup.js';

const INTERVAL_BYTES = 20;
const WEIGHT_BYTES = 8;

/** WOWA for wide data: evaluates Q for each value of each sorted row. */
export async function directModel(
  workspace: Workspace,
  { genomes }: BatchBuffers,
  { rows, values, order }: DirectForm,
  quantifier: Constants,
): Promise<GpuModel> {
  const inputs = values.length / rows.count;
  const common = [oneLane, quantifierSource, weightSource];
  const buffers = {
    intervals: workspace.scratch(INTERVAL_BYTES * inputs),
    inputWeights: workspace.scratch(WEIGHT_BYTES * (inputs + 1)),
  };
  const buildKernel = await workspace.compile([...common, genomesSource, buildSource], quantifier);
  const build = buildKernel({ genomes, ...buffers });
  const model: GpuModel = {
    rows,
    individualsPerThread: 1,
    chunkRows: workspace.shape.chunkRows,
    prepare: (batch) => build({ tasks: batch.stride, work: 16 * inputs }, batch),
    inWorkgroup() {
      if (workspace.shape.software) return undefined;
      return withRowColumns(
        workspace,
        { values, keys: order, length: inputs, paddedLength: inputs, keyBits: 8 },
        {
          sources: [...common, scoreSource, workgroupSource],
          constants: quantifier,
          buffers,
          workgroupBytes: (INTERVAL_BYTES + WEIGHT_BYTES) * inputs,
          rowWork: 10 * inputs,
          rowTurns: inputs + 2,
        },
      );
    },
    async connect(sink) {
      const kernel = await workspace.compile([...common, sink.source, scoreSource, threadSource], {
        ...quantifier,
        ...sink.constants,
        PARTS: 1,
        CHUNK_ROWS: model.chunkRows,
      });
      return scoreInBlocks(workspace, model, {
        rowBytes: 8 * inputs,
        rowWork: 10 * inputs,
        bind(block) {
          const cells = toCells(values, order, inputs, block);
          return kernel({ ...buffers, cells: workspace.upload(cells), ...sink.buffers });
        },
      });
    },
  };
  return model;
}
