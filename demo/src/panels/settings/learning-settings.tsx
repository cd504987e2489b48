import type { JSX } from 'preact';
import { describeMetric } from 'wowa-gpu';
import { capitalised } from '../../../../src/wording/messages.js';
import { meaningOf } from '../../../../src/wording/metrics.js';
import { Checkbox, Segments, Select, TextField } from '../../controls/fields.js';
import {
  auto,
  choices,
  choose,
  flexible,
  inputs,
  mayBeFlexible,
  opened,
  reference,
  selected,
} from '../../state/data.js';
import {
  metricEntry,
  metrics,
  needsRate,
  rate,
  set,
  settings,
  splitsByColumn,
  usualFolds,
} from '../../state/settings.js';
import { columnName, objectiveName } from '../../text/format.js';

const FOLDS = [2, 3, 5, 10];

export function MetricSettings(): JSX.Element {
  const { id, name } = metricEntry.value;
  return (
    <div class="stack">
      <Select
        label="Metric"
        hint={capitalised(meaningOf(describeMetric(name)))}
        value={id}
        options={metrics.value.map((it) => [it.id, objectiveName(it.name)])}
        onChange={(metric) => set({ metric })}
      />
      {needsRate.value && (
        <TextField
          label="False alarms, %"
          hint="The share of negative rows that may be flagged."
          value={settings.value.rate}
          invalid={!rate.value}
          onChange={(text) => set({ rate: text })}
        />
      )}
    </div>
  );
}

export function FoldSettings(): JSX.Element {
  const hint =
    'Each fold of the rows is held out in turn, to test on rows that the model has not seen.';
  if (choices.value.foldColumn !== undefined) {
    return (
      <Select
        label="Folds"
        hint={hint}
        value={0}
        options={[[0, 'From the fold column']]}
        onChange={() => {}}
      />
    );
  }
  const { folds } = settings.value;
  return (
    <Select<number | undefined>
      label="Folds"
      hint={hint}
      value={folds === 0 && splitsByColumn.value ? undefined : folds}
      options={[
        [undefined, `Automatic: ${usualFolds.value || 'too few rows'}`],
        ...FOLDS.map((count) => [count, String(count)] as const),
        ...(splitsByColumn.value ? [] : [[0, 'None'] as const]),
      ]}
      onChange={(value) => set({ folds: value })}
    />
  );
}

export function AutoSetting(): JSX.Element {
  return (
    <Checkbox
      label="Automatic"
      hint={
        selected.value?.queries === undefined
          ? 'Learns a curve for each input, guards against overfitting, and gives probabilities.'
          : 'Scales each input within its query, and guards against overfitting.'
      }
      value={auto.value}
      onChange={(value) => (auto.value = value)}
    />
  );
}

export function TermSettings(): JSX.Element | null {
  if (!mayBeFlexible.value) return null;
  return (
    <Segments
      label="Shape of the model"
      hint={
        flexible.value
          ? 'Curves may turn, words count as categories, and inputs may matter in pairs.'
          : 'Each numeric input has one curve, which only rises or only falls.'
      }
      value={flexible.value}
      options={[
        [true, 'Flexible'],
        [false, 'Monotone'],
      ]}
      onChange={(value) => (flexible.value = value)}
    />
  );
}

export function DirectionSettings(): JSX.Element {
  const { increasing } = choices.value;
  const chosen = typeof increasing === 'object' ? increasing : undefined;
  const columns = opened.value?.data.columns ?? [];
  const tick = (name: string, isOn: boolean): void => {
    const others = chosen?.filter((other) => other !== name) ?? [];
    choose({ increasing: isOn ? [...others, name] : others });
  };
  return (
    <div class="stack">
      <Select<'all' | 'some' | undefined>
        label="Direction of inputs"
        hint="A rise in an increasing input never lowers the score, so tripping that detector cannot help an adversary."
        value={typeof increasing === 'object' ? 'some' : increasing}
        options={[
          [undefined, 'Any may be turned round'],
          ['all', 'All are increasing'],
          ['some', 'These are increasing…'],
        ]}
        onChange={(value) => choose({ increasing: value === 'some' ? [] : value })}
      />
      {chosen && (
        <div class="ticks" role="group" aria-label="Increasing inputs">
          {inputs.value.map((at) => (
            <Checkbox
              key={at}
              label={columnName(columns[at].name, at)}
              value={chosen.includes(reference(at))}
              onChange={(isOn) => tick(reference(at), isOn)}
            />
          ))}
        </div>
      )}
    </div>
  );
}
