// Brings what an earlier release of the page has stored into today's records.
import { forget, FORMER_KEYS, keep, recall } from '../storage.js';
import { describe, modelOf } from '../worker/models.js';
import type { Held } from './model.js';
import type { RunPlan } from './plan.js';

/** Its report had another shape, so a result comes back as a model with its threshold. */
export async function upgradeStore(): Promise<void> {
  const [held, value, plan, checkpoint] = await Promise.all([
    recall<Held>('held'),
    recall<number>('threshold'),
    recall<RunPlan>('run'),
    recall<Uint8Array>('checkpoint'),
  ]);
  if (!held && !plan) return;
  if (held) {
    const result: Held = { model: describe(modelOf(held.model.file)), origin: held.origin };
    await keep(
      ['result', result],
      ['cut', value === undefined ? undefined : { value, of: result.model.file }],
    );
  }
  if (plan && checkpoint) {
    const run = { ...plan, id: 'former', notices: plan.warnings };
    await keep(['run:former', run], ['checkpoint:former', checkpoint]);
  }
  await forget(...FORMER_KEYS);
}
