import { setImmediate as nextTurn } from 'node:timers/promises';

const EXIT_CODES = { SIGINT: 130, SIGTERM: 143 } as const;
const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** npm passes on a Ctrl-C that the terminal has delivered already. That echo is no second one. */
const ECHO_MS = 500;

export interface Interrupt {
  readonly signal: AbortSignal;
  /** The shell's code for the signal, once there has been one. */
  readonly exitCode: number | undefined;
}

/** The first Ctrl-C or SIGTERM aborts the signal, and a second ends the process at once. */
export function watchForInterrupt(onFirst: () => void): Interrupt {
  const controller = new AbortController();
  const interrupt = { signal: controller.signal, exitCode: undefined as number | undefined };
  let firstAt = 0;
  for (const [name, code] of Object.entries(EXIT_CODES)) {
    process.on(name, () => {
      if (interrupt.exitCode === undefined) {
        interrupt.exitCode = code;
        firstAt = performance.now();
        onFirst();
        controller.abort();
      } else if (performance.now() - firstAt > ECHO_MS) {
        process.exit(code);
      }
    });
  }
  return interrupt;
}

/** Holds back a signal that would end the process half-way through `work`, until that is done. */
export async function withoutInterrupts(work: () => void): Promise<void> {
  const unheard = ENDING_SIGNALS.filter((name) => process.listenerCount(name) === 0);
  let held: NodeJS.Signals | undefined;
  const hold = (name: NodeJS.Signals): void => void (held = name);
  for (const name of unheard) process.on(name, hold);
  try {
    work();
  } finally {
    // Signals are heard between two turns of the event loop.
    await nextTurn();
    await nextTurn();
    for (const name of unheard) process.off(name, hold);
    if (held) process.kill(process.pid, held);
  }
}
