import type { RulesParameters } from './spec.js';

/**
 * Whether a rise in the chosen inputs is sure never to lower the score. That is so if a rule which a
 * rise can switch on scores no less than any later one, and one which it can switch off no more.
 */
export function rulesRise(
  { rules, otherwise }: RulesParameters,
  rising: readonly boolean[],
): boolean {
  let [lowest, highest] = [otherwise, otherwise];
  for (const { when, score } of rules.toReversed()) {
    for (const { input, is } of when) {
      if (rising[input] && (is === '>' ? score < highest : score > lowest)) return false;
    }
    [lowest, highest] = [Math.min(lowest, score), Math.max(highest, score)];
  }
  return true;
}
