// A threshold's goal, which passes from one model to the next.
import { batch, computed, signal } from '@preact/signals';
import type { ThresholdGoal } from 'wowa-gpu';
import { messageOf } from '../text/messages.js';
import type { ModelView } from '../worker/models.js';
import { opened } from './data.js';
import { chosen, type Held, hold, model, threshold } from './model.js';
import { measurable } from './report.js';

/** The last try at a goal that has not led to a threshold, and the model and threshold that it found. */
const tried = signal<
  { goal: ThresholdGoal; of?: ModelView; at?: number; problem?: string } | undefined
>();
const open = computed(() => {
  const last = tried.value;
  return last?.of === model.value && last?.at === threshold.value ? last : undefined;
});

export const isMeetingGoal = computed(() => !!open.value && open.value.problem === undefined);
export const goalProblem = computed(() => open.value?.problem);

/** The goal that the next model is to meet. */
export const goal = computed(() =>
  isMeetingGoal.value ? open.value?.goal : chosen.value?.met?.goal,
);

export async function meetGoal(wanted: ThresholdGoal): Promise<void> {
  const [about, on] = [measurable.value, opened.value];
  if (!about || !on) return;
  const attempt = (tried.value = { goal: wanted, of: model.value, at: threshold.value });
  try {
    const { value, notices } = await on.client.call(({ sheet }) =>
      sheet.thresholdFor(about, wanted),
    );
    // The user may have moved on to another model or threshold.
    if (open.value !== attempt) return;
    batch(() => {
      if (value !== undefined) chosen.value = { value, met: { goal: wanted, on: on.id, notices } };
      tried.value = undefined;
    });
  } catch (error) {
    if (open.value === attempt) tried.value = { ...attempt, problem: messageOf(error) };
  }
}

/** Takes a trained model in hand. A goal holds for it too, but a bare threshold is on the old model's scale. */
export function holdWithGoal(next: Held): void {
  const wanted = goal.value;
  batch(() => {
    hold({ ...next, leftBehind: wanted ? undefined : threshold.value });
    if (wanted) void meetGoal(wanted);
  });
}
