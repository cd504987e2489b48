import { writeFileSync } from 'node:fs';
import { evolve, realGenome } from 'wowa-gpu/evolution';
import { runPython } from './baselines.js';
import { figure, median, table } from './report.js';
import { type Context, SCRATCH } from './sets.js';
import { placed, placementOf, TEST_FUNCTIONS, type TestFunction } from './test-functions.js';

const GOAL = 1e-8;
const EVALUATIONS_PER_GENE = 20_000;

/** Both sides get the same functions. Ours keeps to [−5, 5], and pycma has no bounds to mind. */
export async function benchCma({ seeds }: Context): Promise<void> {
  const title = `Evaluations to reach ${GOAL}, beside pycma: medians of ${seeds} seeds`;
  const row = table(title, ['Function', 'Genes', 'cma-es', 'pycma', 'Ratio']);
  for (const genes of [10, 30]) {
    const placements = Array.from({ length: seeds }, (_, seed) => placementOf(genes, seed + 1));
    const budget = EVALUATIONS_PER_GENE * genes;
    for (const name of Object.keys(TEST_FUNCTIONS) as TestFunction[]) {
      const task = `${SCRATCH}/cma.json`;
      writeFileSync(task, JSON.stringify({ name, placements, budget, goal: GOAL }));
      const theirs = runPython<(number | null)[]>('cma', 'pycma_runs.py', task);
      const ours: number[] = [];
      for (const [seed, placement] of placements.entries()) {
        const { stopped, evaluations } = await evolve({
          genome: realGenome({ length: genes, min: -5, max: 5 }),
          fitness: placed(name, placement),
          direction: 'minimise',
          strategy: 'cma-es',
          evaluations: budget,
          terminate: ({ best }) => (best?.fitness ?? Infinity) < GOAL,
          seed: seed + 1,
        });
        ours.push(stopped === 'terminated' ? evaluations : Infinity);
      }
      const [own, peer] = [median(ours), median(theirs.map((count) => count ?? Infinity))];
      const cells = [own, peer, own / peer].map((value) =>
        value > 0 && Number.isFinite(value) ? figure(value) : 'unsolved',
      );
      row(name, String(genes), ...cells);
    }
  }
}
