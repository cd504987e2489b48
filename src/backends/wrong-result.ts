// What follows when a GPU fails its check.
import { version } from '../../package.json';
import { notify, type OnNotice } from '../support/notices.js';
import type { Adapter, Backend } from './backend.js';

export const HOW_TO_REPORT =
  `For a bug report on wowa-gpu ${version}, give this message, the table that "wowa compare" ` +
  'prints when given no file, and the versions of your graphics driver and of any browser in use.';

/** The GPU gave a result that no rounding explains. */
export class WrongResultError extends Error {
  override name = 'WrongResultError';

  constructor(
    adapter: Adapter | null,
    readonly finding: string,
  ) {
    super(
      `The GPU "${adapter?.name}" computes wrongly. ${finding} ` +
        `Do not rely on its results, or on checkpoints of them. ${HOW_TO_REPORT}`,
    );
  }
}

interface Choice {
  readonly backend: Backend | 'auto';
  readonly onNotice?: OnNotice;
  readonly signal?: AbortSignal;
}

/** Does `work`. If a GPU that `auto` chose proves wrong, it says so and does all of it `onCpu`. */
export async function orOnCpu<Result>(
  { backend, onNotice, signal }: Choice,
  work: () => Promise<Result>,
  onCpu: (() => Promise<Result>) | undefined,
): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof WrongResultError) || backend !== 'auto') throw error;
    if (!onCpu || signal?.aborted) throw error;
    notify(onNotice, 'backend', `${error.message} The cpu backend does the work in its place.`);
    return onCpu();
  }
}
