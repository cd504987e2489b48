// Counts what the shape for hardware asks of a GPU. The real adapter gets every buffer, dispatch and
// submit, but the kernels are empty and no submit runs, so that the largest jobs take a moment.
import { expect } from 'vitest';
import { detectors, resultLists } from '../../bench/synthetic.js';
import { findAdapter } from '../../src/backends/gpu/adapter.js';
import { openWorkspace } from '../../src/backends/gpu/device/open-workspace.js';
import { withMetric } from '../../src/backends/gpu/metrics/reductions.js';
import { plainModel } from '../../src/backends/gpu/models/plain.js';
import { programFor } from '../../src/backends/gpu/models/programs.js';
import { rulesKernel } from '../../src/backends/gpu/models/rules.js';
import { treeKernel } from '../../src/backends/gpu/models/tree.js';
import { directModel } from '../../src/backends/gpu/models/wowa-direct.js';
import { DroppedWorkError, PopulationScorer, RESULT_BYTES } from '../../src/backends/gpu/scorer.js';
import { mergeRows } from '../../src/backends/packing/rows.js';
import { familyOf, specOf } from '../../src/models/kinds.js';
import { sum } from '../../src/support/arrays.js';
import { randomStream } from '../../src/support/random.js';
import { problemOf } from './backends.js';

const EMPTY_KERNEL = '@compute @workgroup_size(1) fn main() {}';
const INDIVIDUALS = 256;
const WORKGROUPS = 64;
/** Of a call's work, or of a submit's if that is more: for preparing individuals and adding up. */
const THIN_SHARE = 0.05;
/** Up to here, a distance has too little work to share out: a factor of 128 columns, for all rows. */
const MOST_INPUTS_OF_SMALL_FACTOR = 7;
/** With more inputs, WOWA is always scored directly. */
const MOST_TABULATED = 16;

/** What differs in a plan, beside the numbers of rows and of inputs. */
export const JOBS = [
  { metric: 'auc' },
  { metric: 'auc', workgroupBytes: 2 ** 14 },
  { metric: 'auc', positives: 0.1 },
  { metric: 'auc', positives: 0.002 },
  { metric: 'average-precision', positives: 0.9 },
  { metric: 'distance' },
  { metric: 'ndcg@10', length: 10 },
  { metric: 'ndcg@100', length: 1000 },
  { metric: 'mrr@10', length: 100 },
  { metric: 'auc', model: 'tree' },
  { metric: 'distance', model: 'tree' },
  { metric: 'distance', model: 'rules' },
  { metric: 'distance', model: { kind: 'rules', maxRules: 128, maxConditions: 16 } },
];

/** Expects full dispatches and bounded submits of a `job`, on each of these numbers of inputs. */
export async function expectFullDevice(job, rows, widths) {
  for (const inputs of widths) {
    const { dispatches, submits, shape } = await record({ ...job, rows, inputs });
    const workOf = (some) => sum(some.map(({ work }) => work));
    const thin = dispatches.filter(({ workgroups }) => workgroups < WORKGROUPS);
    const place = `${rows} rows of ${inputs} inputs`;
    const whole = Math.max(workOf(dispatches), shape.workPerSubmit);
    expect.soft(workOf(thin) / whole, place).toBeLessThanOrEqual(THIN_SHARE);
    if (job.model || job.metric !== 'distance' || inputs > MOST_INPUTS_OF_SMALL_FACTOR)
      expect.soft(workOf(thin), place).toBeLessThan(workOf(dispatches) / 4);
    expect.soft(Math.max(...submits), place).toBeLessThanOrEqual(shape.workPerSubmit);
  }
}

/** One call: the workgroups and the work of each dispatch, and the work of each submit. */
async function record(job) {
  const { inputs, workgroupBytes = 2 ** 15 } = job;
  const model = specOf(job.model);
  const { genome } = familyOf(model, inputs);
  const dispatches = [];
  const submits = [0];
  const build = async (workspace) => {
    watch(workspace, dispatches, submits);
    const buffers = {
      genomes: workspace.scratch(4 * genome.length),
      results: workspace.scratch(RESULT_BYTES),
    };
    const program = await programOf(workspace, buffers, { ...job, model });
    return new PopulationScorer(workspace, buffers, program, genome.length);
  };
  const overrides = { software: false, workgroupBytes };
  const { guarded, built } = await openWorkspace(await findAdapter(), build, overrides);
  const genomes = genome.allocate(INDIVIDUALS);
  const random = randomStream(1, 'genomes');
  for (let at = 0; at < genomes.length; at += genome.length) genome.randomize(genomes, at, random);
  await expect(built.score(genomes, guarded)).rejects.toThrow(DroppedWorkError);
  guarded.device.destroy();
  return { dispatches, submits, shape: built.workspace.shape };
}

/** The values change only the plan of a table. Other rows are blank, and so cost no sorting. */
async function programOf(workspace, buffers, { model, metric, inputs, ...shape }) {
  const tabulated = model.kind === 'wowa' && inputs <= MOST_TABULATED;
  const draw = shape.length ? resultLists : detectors;
  const problem = problemOf({ ...draw({ ...shape, inputs: tabulated ? inputs : 2 }), metric });
  if (tabulated) return programFor(workspace, buffers, problem);
  const rows = mergeRows(problem);
  const values = new Float32Array(shape.rows * inputs);
  const plain = (kernel) => plainModel(workspace, { values, inputs }, rows, kernel);
  const order = new Uint8Array(values.length);
  const models = {
    wowa: () =>
      directModel(workspace, buffers, { rows, values, order }, { INPUTS: inputs, LANES: 1 }),
    tree: () => plain(treeKernel(workspace, model, inputs)),
    rules: () => plain(rulesKernel(workspace, buffers, model)),
  };
  return withMetric(workspace, buffers, await models[model.kind]());
}

function watch({ device, recorder }, dispatches, submits) {
  let current;
  around(device, 'createShaderModule', (create, { code }) =>
    create({ code: code.includes('struct Job') ? EMPTY_KERNEL : code }),
  );
  const queue = { writeBuffer() {}, submit: () => submits.push(0) };
  Object.defineProperty(device, 'queue', { value: queue });
  around(recorder, 'dispatch', (dispatch, kernel, launch, job) => {
    current = { ...kernel, ...launch };
    dispatch(kernel, launch, job);
  });
  const count = (workgroups) => {
    const tasks = Math.min(workgroups * current.tasksPerWorkgroup, current.tasks);
    current.tasks -= tasks;
    dispatches.push({ workgroups, work: tasks * current.work });
    submits[submits.length - 1] += tasks * current.work;
  };
  around(device, 'createCommandEncoder', (create) =>
    around(create(), 'beginComputePass', (begin) => {
      let pipeline;
      const pass = around(begin(), 'setPipeline', (set, given) => set((pipeline = given)));
      return around(pass, 'dispatchWorkgroups', (dispatch, workgroups) => {
        if (pipeline === current.pipeline) count(workgroups);
        dispatch(workgroups);
      });
    }),
  );
}

/** Replaces a method of this one object. `wrapper` gets the original first. */
function around(owner, method, wrapper) {
  const original = owner[method].bind(owner);
  return Object.defineProperty(owner, method, { value: wrapper.bind(undefined, original) });
}
