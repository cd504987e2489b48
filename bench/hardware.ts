import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { formatCount } from '../src/support/errors.js';
import type { GpuJob, Measured } from './isolated-hardware.js';
import { runForJson } from './process.js';
import { figure, table } from './report.js';
import { type Context, SCRATCH } from './sets.js';

const WIDE = { rows: 10_000, inputs: 16 };
const LARGE = { rows: 1_000_000, inputs: 8 };
const DEFAULT_WORKGROUP_BYTES = 2 ** 14;
const AMD_DRIVER = '/usr/share/vulkan/icd.d/radeon_icd';

type NamedJob = GpuJob & { readonly name: string };

/** What the shape for hardware asks of a GPU. These are counts, which any adapter gives alike. */
export function benchHardware({ files }: Context): void {
  const jobs = [
    ...files.flatMap(({ name, csv }) => [
      { name, source: csv, individuals: 256 },
      { name, source: csv, individuals: 100_000 },
    ]),
    { name: 'wide', source: WIDE, individuals: 10_000 },
    { name: '1,000,000 × 8', source: LARGE, individuals: 256 },
  ].flatMap((job) => [job, { ...job, workgroupBytes: DEFAULT_WORKGROUP_BYTES }]);
  const row = table(
    'One call for AUC, in the shape for hardware (bytes for each individual and row)',
    [
      'Data',
      'Individuals',
      'Workgroup memory',
      'Dispatches / submits / readbacks',
      'Threads',
      'Buffers, MB',
      'Own bytes',
      'Shared bytes',
    ],
  );
  const [calls, traffic] = [measure('calls', jobs), measure('traffic', jobs)];
  jobs.forEach((job, at) => {
    const { dispatches, submits, readbacks, threads, bufferBytes } = calls[at];
    row(
      job.name,
      figure(job.individuals),
      'workgroupBytes' in job ? '16 kB' : '32 kB',
      `${dispatches} / ${submits} / ${readbacks}`,
      figure(threads),
      figure(bufferBytes / 1e6),
      figure(traffic[at].ownBytes),
      figure(traffic[at].sharedBytes),
    );
  });
}

/** The same for a whole run with the defaults. */
export function benchHardwareRun({ files }: Context): void {
  const columns = ['Data', 'Fitness', 'Dispatches', 'Submits', 'Readbacks', 'Buffers, MB'];
  const row = table('A default run, in the shape for hardware', columns);
  for (const { name, csv } of files) {
    const [{ fitness, dispatches, submits, readbacks, bufferBytes }] = measure('run', [
      { source: csv },
    ]);
    const counts = [dispatches, submits, readbacks].map(String);
    row(name, fitness.toFixed(6), ...counts, figure(bufferBytes / 1e6));
  }
}

/** Each kernel as Mesa's compiler for AMD GPUs builds it, which takes no such GPU. */
export function benchRegisters({ files: [{ name, csv }] }: Context): void {
  const driver = [`${AMD_DRIVER}.json`, `${AMD_DRIVER}.x86_64.json`].find(existsSync);
  if (!driver) throw new Error('This section needs mesa-vulkan-drivers, and runs on lavapipe.');
  const tool = `${SCRATCH}/shader-stats`;
  execFileSync('cc', ['-o', tool, 'bench/shader-stats.c', '-lvulkan']);
  const wgsl = readFileSync('examples/logistic.wgsl', 'utf8');
  const jobs: NamedJob[] = [
    { name: `${name}, AUC`, source: csv },
    { name: `${name}, distance`, source: csv, metric: 'distance' },
    { name: `${name}, formulas`, source: csv, model: 'tree' },
    { name: `${name}, rules`, source: csv, model: 'rules', metric: 'distance' },
    { name: 'wide, partial AUC', source: WIDE, metric: 'partial-auc@0.1' },
    { name: 'wide, distance', source: WIDE, metric: 'distance' },
    { name: '5 inputs, distance', source: { rows: 5000, inputs: 5 }, metric: 'distance' },
    { name: '256 inputs, AUC', source: { rows: 1000, inputs: 256 } },
    { name: '256 inputs, distance', source: { rows: 1000, inputs: 256 }, metric: 'distance' },
    { name: '3 inputs, rare class', source: { rows: 50_000, inputs: 3, positives: 0.04 } },
    { name: 'lists, nDCG', source: { ...WIDE, length: 1000 }, metric: 'ndcg@100' },
    { name: 'lists, MRR', source: { rows: 5000, inputs: 5, length: 1000 }, metric: 'mrr@20' },
    ...[128, 1024].map((genes): NamedJob => ({
      name: `WGSL of ${formatCount(genes)} genes`,
      source: { rows: 100, inputs: Math.min(genes - 1, 256) },
      model: { kind: 'custom', wgsl, genes, min: -1, max: 1 },
      metric: 'distance',
    })),
  ];
  const folder = resolve(SCRATCH, 'spirv');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const dumping = { MESA_SHADER_CACHE_DISABLE: '1', MESA_SPIRV_DUMP_PATH: folder };
  const env = { ...process.env, VK_ICD_FILENAMES: driver, RADV_FORCE_FAMILY: 'navi21' };
  const columns = [
    'Job',
    'Kernel',
    'Vector registers',
    'Spilled',
    'Scratch bytes',
    'Workgroup bytes',
  ];
  const row = table('Kernels, compiled for an AMD RDNA 2 GPU', columns);
  measure('kernels', jobs, dumping).forEach((kernels, at) => {
    if (Object.keys(kernels).length === 0) throw new Error('This section runs only on lavapipe.');
    for (const [kernel, file] of Object.entries(kernels)) {
      const found = runForJson<Record<string, number>>(tool, [file], env);
      const figures = ['VGPRs', 'Spilled VGPRs', 'Scratch size', 'LDS size'];
      row(jobs[at].name, kernel, ...figures.map((key) => String(found[key])));
    }
  });
}

function measure<Key extends keyof Measured>(
  what: Key,
  jobs: readonly GpuJob[],
  env: NodeJS.ProcessEnv = {},
): Measured[Key][] {
  const parameters = ['build/bench/isolated-hardware.js', what, JSON.stringify(jobs)];
  return runForJson(process.execPath, parameters, { ...process.env, ...env });
}
