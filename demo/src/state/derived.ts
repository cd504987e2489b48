import { effect, type ReadonlySignal, signal } from '@preact/signals';
import { messageOf } from '../text/messages.js';

export interface Answer<T> {
  /** While `pending`, the answer to the question before. */
  value?: T;
  problem?: string;
  pending?: boolean;
}

/**
 * Asks again whenever a signal that `ask` reads changes, and keeps only the latest answer.
 * An answer about one `topic` does not stand in for a pending one about another.
 */
export function derived<T>(
  ask: () => Promise<T> | undefined,
  topic?: ReadonlySignal<unknown>,
): ReadonlySignal<Answer<T>> {
  const answer = signal<Answer<T>>({});
  let lastTopic: unknown;
  effect(() => {
    let current = true;
    const settle = (next: Answer<T>): void => {
      if (current) answer.value = next;
    };
    const asked = ask();
    const standIn = topic?.value === lastTopic ? answer.peek().value : undefined;
    lastTopic = topic?.value;
    settle(asked ? { value: standIn, pending: true } : {});
    asked?.then(
      (value) => settle({ value }),
      (error: unknown) => settle({ problem: messageOf(error) }),
    );
    return () => void (current = false);
  });
  return answer;
}

/** Resolves once `isBusy`, which reads signals, no longer holds. */
export async function whileBusy(isBusy: () => boolean | undefined): Promise<void> {
  // One piece of work may start the next just after it has ended.
  while (isBusy()) {
    let stop = (): void => {};
    await new Promise<void>((resolve) => {
      stop = effect(() => {
        if (!isBusy()) resolve();
      });
    });
    stop();
  }
}
