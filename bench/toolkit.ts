import { writeFileSync } from 'node:fs';
import { sum } from '../src/support/arrays.js';
import { runPython } from './baselines.js';
import { figure, secondsOf, table } from './report.js';
import { type Context, SCRATCH } from './sets.js';
import { toolkitProblems } from './toolkit-problems.js';

interface Run {
  readonly seconds: number;
  readonly best: number;
}

/** Whole runs with the same settings on both sides, each on one thread, and with no warm-up. */
export async function benchToolkit({ seeds: count }: Context): Promise<void> {
  const columns = ['Problem', 'Generations/s', "DEAP's", 'Ratio', 'Best', "DEAP's", 'Better is'];
  const row = table(`Whole runs beside DEAP: means of ${count} seeds, ± standard error`, columns);
  const seeds = Array.from({ length: count }, (_, seed) => seed + 1);
  for (const each of toolkitProblems()) {
    const { name, problem } = each;
    const task = `${SCRATCH}/toolkit.json`;
    writeFileSync(task, JSON.stringify({ name, problem, seeds }));
    const theirs = runPython<Run[]>('deap', 'deap_runs.py', task);
    const ours: Run[] = [];
    for (const seed of seeds) {
      let best = NaN;
      const seconds = await secondsOf(async () => (best = await each.run(seed)));
      ours.push({ seconds, best });
    }
    const rates = [ours, theirs].map(
      (runs) => (count * problem.generations) / sum(runs.map(({ seconds }) => seconds)),
    );
    const ratio = figure(rates[0] / rates[1]);
    row(name, ...rates.map(figure), ratio, resultOf(ours), resultOf(theirs), each.better);
  }
}

function resultOf(runs: readonly Run[]): string {
  const mean = sum(runs.map(({ best }) => best)) / runs.length;
  const variance = sum(runs.map(({ best }) => (best - mean) ** 2)) / Math.max(1, runs.length - 1);
  return `${figure(mean)} ± ${Math.sqrt(variance / runs.length).toFixed(2)}`;
}
