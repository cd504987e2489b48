const EXIT_CODES = { SIGINT: 130, SIGTERM: 143 } as const;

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
