import type { Progress } from 'wowa-gpu';
import { count, figure } from '../summaries/layout.js';
import { beforeWarnings } from './terminal.js';

/** The length of the bar when the library's default applies. */
const USUAL_GENERATIONS = 200;

export interface ProgressBar {
  /** Without a `fold`, it is the run on all rows. */
  show(progress: Progress & { fold?: number }): void;
  stop(): void;
}

/** A bar on standard error if that is a terminal. With `together`, the folds run side by side. */
export async function startProgress(
  folds: number,
  limits: { generations?: number; evaluations?: number },
  together = false,
): Promise<ProgressBar> {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return { show() {}, stop() {} };
  const { SingleBar, Presets } = await import('cli-progress');
  const bar = new SingleBar(
    { format: '{bar} {status}', barsize: 20, clearOnComplete: true, linewrap: true },
    Presets.shades_classic,
  );
  // With a budget alone, the bar has the usual length, and the evaluations fill it.
  const { generations = USUAL_GENERATIONS, evaluations: budget = Infinity } = limits;
  const counts = limits.generations !== undefined || budget === Infinity;
  bar.start((folds + 1) * generations, 0, { status: 'starting' });
  beforeWarnings(() => process.stderr.write('\r\x1b[K'));
  const reached = new Map<number, number>();
  let done = 0;
  return {
    show({ fold, generation, evaluations, best }) {
      const run = fold === undefined ? 0 : fold + 1;
      const spent = (generations * evaluations) / budget;
      const own = Math.min(Math.max(counts ? generation : 0, spent), generations);
      if (together && run > 0) done = Math.max(done, generations) + own - (reached.get(run) ?? 0);
      else done = run * generations + own;
      reached.set(run, own);
      const stage = fold === undefined ? '' : `fold ${fold + 1} of ${folds}, `;
      const status = `${stage}generation ${count(generation)}, best ${figure(best)}`;
      bar.update(done, { status });
    },
    stop() {
      beforeWarnings(undefined);
      // The bar goes back to the cursor that it saved at the start, which notices have left behind.
      process.stderr.write('\x1b7');
      bar.stop();
    },
  };
}
