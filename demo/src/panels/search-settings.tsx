import type { JSX } from 'preact';
import type { Objective } from 'wowa-gpu';
import { Segments, Select, TextField } from '../controls/fields.js';
import { adapter } from '../state/device.js';
import { kind } from '../state/model-kind.js';
import {
  against,
  backend,
  metric,
  metrics,
  rivals,
  set,
  settings,
  wholeNumber,
} from '../state/settings.js';
import { count, objectiveName } from '../text/format.js';
import { ModelSettings } from './model-settings.js';

/** The slider's stops. Any other population can be typed. */
const POPULATIONS = [1e2, 1e3, 1e4, 1e5, 1e6].flatMap((power) => [power, 2 * power, 5 * power]);

export function MainSettings(): JSX.Element {
  const isSoftware = backend.value === 'gpu' && adapter.value?.software;
  return (
    <>
      <ModelSettings />
      <Select
        label="Metric"
        value={metric.value}
        options={metrics.value.map((name) => [name, objectiveName(name)])}
        onChange={(value) => set({ metric: value })}
      />
      <div>
        <NumberField name="population" label="Population" placeholder="Default" />
        <PopulationSlider />
      </div>
      <Segments<'gpu' | 'cpu'>
        label="Backend"
        hint={isSoftware ? 'This is a software adapter: its shaders run on the CPU.' : undefined}
        value={backend.value}
        options={[
          ['gpu', 'GPU'],
          ['cpu', 'CPU'],
        ]}
        disabled={adapter.value ? (kind.value === 'custom' ? 'cpu' : undefined) : 'gpu'}
        onChange={(value) => set({ backend: value })}
      />
    </>
  );
}

export function MoreSettings(): JSX.Element {
  return (
    <div class="pairs">
      <NumberField name="generations" label="Generations" placeholder="Default" hint="At most" />
      <NumberField name="patience" label="Patience" placeholder="Default" hint="0 never gives up" />
      <NumberField name="islands" label="Islands" placeholder="1" />
      <Select
        label="Selection"
        value={settings.value.selection}
        options={[
          ['', 'Default'],
          ['tournament', 'Tournament'],
          ['roulette', 'Roulette'],
          ['sus', 'Universal sampling'],
          ['truncation', 'Truncation'],
          ['random', 'Random'],
          ['local', 'Local'],
        ]}
        onChange={(selection) => set({ selection })}
      />
      <NumberField name="folds" label="Folds" placeholder="None" hint="For held-out results" />
      <TextField
        label="Seed"
        placeholder="Fresh"
        value={settings.value.seed}
        onChange={(seed) => set({ seed })}
      />
      <Select<Objective | ''>
        label="Trade off against"
        hint="A second objective gives a Pareto front"
        value={against.value ?? ''}
        options={[
          ['', 'Nothing'],
          ...rivals.value.map((name) => [name, objectiveName(name)] as const),
        ]}
        onChange={(value) => set({ against: value })}
      />
    </div>
  );
}

interface NumberProps {
  name: 'population' | 'generations' | 'patience' | 'islands' | 'folds';
  label: string;
  placeholder: string;
  hint?: string;
}

function NumberField({ name, ...texts }: NumberProps): JSX.Element {
  const value = settings.value[name];
  return (
    <TextField
      {...texts}
      numeric
      value={value}
      invalid={Number.isNaN(wholeNumber(value))}
      onChange={(text) => set({ [name]: text })}
    />
  );
}

function PopulationSlider(): JSX.Element {
  const population = wholeNumber(settings.value.population) ?? 0;
  const at = Math.max(
    0,
    POPULATIONS.findLastIndex((stop) => stop <= population),
  );
  return (
    <input
      type="range"
      aria-label="Population presets"
      aria-valuetext={count(POPULATIONS[at])}
      max={POPULATIONS.length - 1}
      value={at}
      onInput={({ currentTarget }) =>
        set({ population: count(POPULATIONS[currentTarget.valueAsNumber]) })
      }
    />
  );
}
