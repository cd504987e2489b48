import type { JSX } from 'preact';
import { count, counted } from '../../../../src/wording/numbers.js';
import { Checkbox, Select, TextField } from '../../controls/fields.js';
import {
  auto,
  checked,
  choices,
  choose,
  chooseInput,
  inputs,
  learnsCurves,
  opened,
  place,
  reference,
  ROLES,
  selected,
  target,
  targetColumns,
  targetInData,
} from '../../state/data.js';
import { referenceTo } from '../../text/command.js';
import { columnName, percent } from '../../text/format.js';
import { listOf } from '../../text/parse.js';

export function TargetSettings(): JSX.Element {
  const columns = targetColumns.value;
  return (
    <div class="row target-settings">
      <Select
        label="Target"
        hint="The column to predict."
        value={target.value}
        options={columns.map(({ name }, at) => [at, columnName(name, at)])}
        onChange={(at) => choose({ target: referenceTo(columns, at) })}
      />
      <PositiveClass labels={columns[target.value]?.labels} />
      <p class="muted" role="status">
        {summary()}
      </p>
    </div>
  );
}

function summary(): string | undefined {
  if (!selected.value) return undefined;
  const { rows, positives, queries } = selected.value;
  if (queries !== undefined)
    return `The target is a grade, by which ${counted(rows, 'row')} are to be ranked within ${counted(queries, 'query', 'queries')}.`;
  return positives === undefined
    ? `The target is a quantity, which the model will estimate from ${counted(rows, 'row')}.`
    : `${count(positives)} of ${counted(rows, 'row')} are positive, which is ${percent(positives / rows)}.`;
}

function PositiveClass({ labels }: { labels: string[] | undefined }): JSX.Element {
  const { positive } = choices.value;
  const found = positive === undefined ? selected.value?.positive : undefined;
  const texts = { label: 'Positive class', hint: 'The class to find, against all others.' };
  if (!labels) {
    return (
      <TextField
        {...texts}
        lazy
        placeholder="None"
        value={positive ?? ''}
        onChange={(text) => choose({ positive: text || undefined })}
      />
    );
  }
  return (
    <Select
      {...texts}
      value={positive}
      options={[
        [undefined, found === undefined ? 'Automatic' : `Automatic: ${found}`],
        ...Array.from(
          new Set([...labels, positive ?? labels[0]]),
          (label) => [label, label] as const,
        ),
      ]}
      onChange={(label) => choose({ positive: label })}
    />
  );
}

export const ROLE_WORDS: Record<(typeof ROLES)[number], { noun: string; hint: string }> = {
  query: { noun: 'Query', hint: 'Rows are ranked within their query, by their grades.' },
  weight: { noun: 'Weight', hint: 'A weight of 3 is the row three times.' },
  group: { noun: 'Group', hint: 'One customer’s or patient’s rows stay in one fold.' },
  time: { noun: 'Time', hint: 'Each fold is tested on later rows than it trained on.' },
  foldColumn: { noun: 'Fold', hint: 'Your own folds.' },
};

export function RoleSettings(): JSX.Element {
  const columns = (opened.value?.data.columns ?? [])
    .map(({ name }, at) => [at, columnName(name, at)] as const)
    .filter(([at]) => at !== targetInData.value);
  return (
    <details>
      <summary>Queries, weights, groups, times and folds</summary>
      <div class="row">
        {ROLES.map((role) => (
          <Select
            key={role}
            label={`${ROLE_WORDS[role].noun} column`}
            hint={ROLE_WORDS[role].hint}
            value={place(choices.value[role])}
            options={[[-1, 'None'], ...columns]}
            onChange={(at) => choose({ [role]: at < 0 ? undefined : reference(at) })}
          />
        ))}
      </div>
    </details>
  );
}

export function CategorySettings(): JSX.Element | null {
  if (!learnsCurves.value) return null;
  const columns = opened.value?.data.columns ?? [];
  const named = choices.value.categories ?? [];
  const isNamed = (at: number): boolean => named.map(place).includes(at);
  const tick = (at: number, isOn: boolean): void => {
    const others = named.filter((other) => place(other) !== at);
    // A list of inputs has to gain the column too.
    if (isOn && choices.value.columns) chooseInput(at, true);
    choose({ categories: isOn ? [...others, reference(at)] : others });
  };
  // Inputs of words or of true and false are categories without being named.
  const isFound = (at: number): boolean =>
    !isNamed(at) &&
    !checked.value.pending &&
    !!selected.value?.categories?.includes(columns[at].name);
  const found = inputs.value.filter(isFound).map((at) => columnName(columns[at].name, at));
  const offered = [...columns.keys()].filter((at) =>
    inputs.value.includes(at)
      ? !isFound(at)
      : columns[at].kind === 'text' && at !== targetInData.value,
  );
  return (
    <details>
      <summary>Categories</summary>
      <p class="muted">
        Tick a column whose values have no order, such as codes. Each value then gets a worth of its
        own.
        {found.length > 0 && ` These are categories already: ${found.join(', ')}.`}
      </p>
      <div class="ticks" role="group" aria-label="Categories">
        {offered.map((at) => (
          <Checkbox
            key={at}
            label={`${columnName(columns[at].name, at)} is a category`}
            value={isNamed(at)}
            onChange={(isOn) => tick(at, isOn)}
          />
        ))}
      </div>
    </details>
  );
}

export function CellSettings(): JSX.Element {
  const { scale, invert, missing, na } = choices.value;
  const isAuto = auto.value;
  const named = typeof invert === 'object' ? [[invert, invert.join(', ')] as const] : [];
  return (
    <details>
      <summary>Missing cells and scales</summary>
      <div class="row">
        <Select
          label="Missing cells"
          hint="What an empty cell counts as."
          value={missing}
          options={[
            [undefined, isAuto ? 'Learn their worth' : 'Are an error'],
            ...(isAuto || missing === 'error' ? [['error', 'Refuse them'] as const] : []),
            ['drop', 'Drop the row'],
            ['zero', 'Zero'],
            ['mean', 'Mean'],
          ]}
          onChange={(value) => choose({ missing: value })}
        />
        <TextField
          lazy
          label="Markers of a missing cell"
          hint="Beside NA and the like: -999, unknown"
          placeholder="None"
          value={na?.join(', ') ?? ''}
          onChange={(text) => choose({ na: listOf(text) })}
        />
        <Select
          label="Scaling"
          hint="Puts the inputs on one scale."
          value={scale}
          options={[
            [undefined, isAuto ? 'Learned curves' : 'None'],
            ...(isAuto || scale === 'none' ? [['none', 'Raw values'] as const] : []),
            ['minmax', 'Lowest to highest'],
            ['rank', 'Rank'],
          ]}
          onChange={(value) => choose({ scale: value })}
        />
        <Select<typeof invert>
          label="Invert"
          hint="Turns round inputs in which low means high."
          value={invert}
          options={[
            [undefined, isAuto ? 'As learned' : 'No inputs'],
            ['auto', 'Where low is high'],
            ...named,
          ]}
          onChange={(value) => choose({ invert: value })}
        />
      </div>
    </details>
  );
}
