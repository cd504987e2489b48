import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import type { ThresholdGoal } from 'wowa-gpu';
import { Drawing } from '../../controls/drawing.js';
import { Field, Select, TextField } from '../../controls/fields.js';
import { Card, Notices } from '../../controls/layout.js';
import { goalProblem, isMeetingGoal, meetGoal } from '../../state/goal.js';
import { chosen, setThreshold, threshold } from '../../state/model.js';
import { cut, cuts, drawn, goalNotices, measurable } from '../../state/report.js';
import { percent } from '../../text/format.js';
import { goalInWords } from '../../text/goals.js';
import { decimal, share } from '../../text/parse.js';

interface GoalEntry {
  title: string;
  /** Absent for a goal that takes no number. */
  field?: { label: string; usual: string; read: (text: string) => number; rule: string };
  goal: (amount: number) => ThresholdGoal;
}

const percentage = { label: 'Per cent', read: share, rule: 'Give a percentage from 0 to 100.' };

const GOALS: readonly GoalEntry[] = [
  {
    title: 'False alarms of at most',
    field: { ...percentage, usual: '1' },
    goal: (falsePositiveRate) => ({ falsePositiveRate }),
  },
  {
    title: 'Recall of at least',
    field: { ...percentage, usual: '90' },
    goal: (recall) => ({ recall }),
  },
  {
    title: 'Precision of at least',
    field: { ...percentage, usual: '95' },
    goal: (precision) => ({ precision }),
  },
  {
    title: 'Least cost, where a miss costs',
    field: {
      label: 'False alarms',
      usual: '10',
      read: (text) => (decimal(text) > 0 ? decimal(text) : NaN),
      rule: 'Give a number above 0.',
    },
    goal: (falseNegative) => ({ costs: { falsePositive: 1, falseNegative } }),
  },
  { title: 'Best balance (F1)', goal: () => 'f1' },
];

const draft = signal<{ entry: GoalEntry; text?: string }>({ entry: GOALS[0] });

export function ThresholdCard(): JSX.Element | null {
  if (cuts.value.length === 0 || !drawn.value) return null;
  const section = drawn.value.sections.find(({ id }) => id === 'threshold');
  const goal = chosen.value?.met?.goal;
  const isStored = threshold.value !== undefined;
  return (
    <Card
      anchor="threshold"
      title="Where should you cut?"
      note="A row is flagged when its score reaches the threshold. The one that you set goes into the model and its exports."
      actions={
        <button type="button" onClick={() => setThreshold(isStored ? undefined : cut.value?.value)}>
          {isStored ? 'Take it out of the model' : 'Store it in the model'}
        </button>
      }
    >
      <div class="threshold-controls">
        <Slider />
        {measurable.value && <GoalForm />}
      </div>
      {goal && <p>It is set for {goalInWords(goal)}. Training again keeps that goal.</p>}
      <Notices notices={goalProblem.value ? [goalProblem.value] : goalNotices.value} />
      {section ? (
        <Drawing html={section.html} css={drawn.value.style} />
      ) : (
        <p class="muted">
          The model flags scores from {threshold.value}.{' '}
          {measurable.value
            ? 'Counting the rows…'
            : 'Its counts need the file that it was trained on.'}
        </p>
      )}
    </Card>
  );
}

/** Moves through the thresholds from low to high. */
function Slider(): JSX.Element {
  const rising = cuts.value.toReversed();
  const value = threshold.value ?? cut.value?.value ?? 0;
  const above = rising.findIndex((it) => it.value >= value);
  const shown = cut.value;
  const counts =
    shown && `: recall ${percent(shown.recall)}, false alarms ${percent(shown.falsePositiveRate)}`;
  return (
    <Field label="Threshold" hint="Left catches more. Right raises fewer false alarms.">
      {(attributes) => (
        <input
          {...attributes}
          type="range"
          max={rising.length - 1}
          value={above < 0 ? rising.length - 1 : above}
          aria-valuetext={`${value}${counts ?? ''}`}
          onInput={({ currentTarget }) => setThreshold(rising[currentTarget.valueAsNumber].value)}
        />
      )}
    </Field>
  );
}

function GoalForm(): JSX.Element {
  const { entry, text = entry.field?.usual ?? '' } = draft.value;
  const amount = entry.field?.read(text) ?? 0;
  const isValid = Number.isFinite(amount);
  const pending = isMeetingGoal.value;
  const submit = (event: Event): void => {
    event.preventDefault();
    if (isValid && !pending) void meetGoal(entry.goal(amount));
  };
  return (
    <form class="goal" aria-label="Threshold by goal" onSubmit={submit}>
      <Select
        label="Or set it by a goal"
        value={entry}
        options={GOALS.map((it) => [it, it.title])}
        onChange={(next) => (draft.value = { entry: next })}
      />
      {entry.field && (
        <TextField
          label={entry.field.label}
          hint={isValid ? undefined : entry.field.rule}
          value={text}
          invalid={!isValid}
          onChange={(typed) => (draft.value = { entry, text: typed })}
        />
      )}
      <button type="submit" aria-disabled={!isValid || pending}>
        {pending ? 'Setting…' : 'Set'}
      </button>
    </form>
  );
}
