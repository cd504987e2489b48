import { type BackendSettings, type BackendUse, DeviceLostError } from '../../backends/backend.js';
import { messageOf } from '../../support/errors.js';
import { notify } from '../../support/notices.js';

/** The wait before each new device that one call may take. A driver needs a moment to reset. */
const WAITS_MS = [0, 500, 2000];

/** An evaluator of any genes. */
export interface Replaceable<Genes, Scores> extends Readonly<BackendUse> {
  evaluate(genomes: Genes): Promise<Scores>;
  /** See `CheckedEvaluator`. */
  readonly confirm?: (best?: Genes) => Promise<void>;
  dispose(): void;
}

/** An evaluator that outlives its device. */
export interface RecoveringEvaluator<Genes, Scores> extends Omit<
  Replaceable<Genes, Scores>,
  keyof BackendUse
> {
  readonly confirm: (best?: Genes) => Promise<void>;
  /** What scores at present. */
  readonly use: BackendUse;
}

export async function openRecovering<Genes, Scores>(
  open: (backend: BackendSettings['backend']) => Promise<Replaceable<Genes, Scores>>,
  { backend, onNotice }: BackendSettings,
): Promise<RecoveringEvaluator<Genes, Scores>> {
  let current = await open(backend);

  async function recover(genomes: Genes, loss: DeviceLostError): Promise<Scores> {
    const lost = loss.message.replace(/\.?\s*$/, '.');
    let failure: unknown = loss;
    // What the lost device gave stays in the search.
    await current.confirm?.().catch((error: unknown) => {
      if (!(error instanceof DeviceLostError)) throw error;
    });
    for (const wait of WAITS_MS) {
      current.dispose();
      await new Promise((resolve) => setTimeout(resolve, wait));
      try {
        current = await open(backend);
        // `auto` gives the CPU while the adapter is away, and it may yet come back.
        if (current.backend !== 'gpu') continue;
        const fitness = await current.evaluate(genomes);
        notify(onNotice, 'backend', `${lost} The run goes on with a new device.`);
        return fitness;
      } catch (error) {
        failure = error;
      }
    }
    current.dispose();
    const tried = `${lost} ${WAITS_MS.length} tries to take a new device failed`;
    if (backend !== 'auto') {
      throw new DeviceLostError(`${tried}. The last said: ${messageOf(failure)}`, {
        cause: failure,
      });
    }
    current = await open('cpu');
    notify(onNotice, 'backend', `${tried}, so the run goes on with the cpu backend.`);
    return current.evaluate(genomes);
  }

  return {
    get use() {
      return { backend: current.backend, adapter: current.adapter };
    },
    async evaluate(genomes) {
      try {
        return await current.evaluate(genomes);
      } catch (error) {
        if (error instanceof DeviceLostError) return recover(genomes, error);
        throw error;
      }
    },
    async confirm(best) {
      try {
        await current.confirm?.(best);
      } catch (error) {
        if (!(error instanceof DeviceLostError)) throw error;
        if (!best) return;
        await recover(best, error);
        await current.confirm?.(best);
      }
    },
    dispose: () => current.dispose(),
  };
}
