import { execFileSync, spawnSync } from 'node:child_process';
import { runForJson } from './process.js';
import { median } from './report.js';
import { type DataSet, SCRATCH } from './sets.js';

const SCALAR = `${SCRATCH}/scalar`;
let compiled = false;

/** Individuals a second of baselines/scalar.cpp: the median of three runs. */
export function scalarRate({ csv }: DataSet, metric: 'distance' | 'auc'): number {
  if (!compiled)
    execFileSync('g++', ['-O3', '-march=native', '-o', SCALAR, 'bench/baselines/scalar.cpp']);
  compiled = true;
  const run = (): number =>
    runForJson<{ individualsPerSecond: number }>(SCALAR, [csv, metric, '0.4']).individualsPerSecond;
  return median([run(), run(), run()]);
}

/** The first Python that has `module`. */
export function pythonWith(module: string): string {
  const python = ['python3', '/usr/bin/python3'].find(
    (command) =>
      spawnSync(command, ['-c', `import importlib.util as u; assert u.find_spec('${module}')`])
        .status === 0,
  );
  if (python) return python;
  throw new Error(`This section needs Python with ${module} (from Debian, conda-forge or PyPI).`);
}

/** Runs a baseline script that prints JSON, with the first Python that has `module`. */
export function runPython<Result>(module: string, script: string, ...parameters: string[]): Result {
  // Without these, page faults on NumPy's temporaries can make it nine times slower.
  const tuning = {
    MALLOC_TRIM_THRESHOLD_: '1000000000',
    MALLOC_MMAP_THRESHOLD_: '1000000000',
    OPENBLAS_NUM_THREADS: '1',
  };
  const env = { ...process.env, ...tuning };
  return runForJson(pythonWith(module), [`bench/baselines/${script}`, ...parameters], env);
}
