import type { JSX } from 'preact';
import { Checkbox, Segments, Select, TextField } from '../../controls/fields.js';
import { adapter } from '../../state/device.js';
import {
  against,
  type BackendChoice,
  backend,
  rivals,
  set,
  settings,
  unavailableBackends,
} from '../../state/settings.js';
import { objectiveName } from '../../text/format.js';
import { wholeNumber } from '../../text/parse.js';

export function SearchSettings(): JSX.Element {
  return (
    <div class="pairs">
      <NumberField
        name="population"
        label="Population"
        hint="Candidate models, or individuals, at a time."
      />
      <NumberField
        name="generations"
        label="Generations"
        hint="The most rounds of breeding them."
      />
      <NumberField
        name="patience"
        label="Patience"
        hint="Rounds with no gain before it stops. 0 goes on."
      />
      <NumberField
        name="islands"
        label="Islands"
        hint="Parts of the population that breed apart."
      />
      <Select
        label="Selection"
        hint="How parents are picked."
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
      <TextField
        label="Seed"
        hint="The same seed repeats a run."
        placeholder="Fresh"
        value={settings.value.seed}
        onChange={(seed) => set({ seed })}
      />
      <Select<number | 'size' | undefined>
        label="Trade off against"
        hint="With a second aim, you pick from the models that no other beats in both."
        value={against.value?.id}
        options={[
          [undefined, 'Nothing'],
          ...rivals.value.map(({ id, name }) => [id, objectiveName(name)] as const),
        ]}
        onChange={(value) => set({ against: value })}
      />
    </div>
  );
}

export function SampleSetting(): JSX.Element {
  return (
    <Checkbox
      label="Sample a large file"
      hint="Searches on some of its rows, and finishes on all."
      value={settings.value.sample}
      onChange={(sample) => set({ sample })}
    />
  );
}

export function BackendSetting(): JSX.Element {
  return (
    <Segments<BackendChoice | undefined>
      label="Backend"
      hint={backendHint(backend.value)}
      value={backend.value}
      options={[
        [undefined, 'Auto'],
        ['gpu', 'GPU'],
        ['cpu', 'CPU'],
      ]}
      disabled={unavailableBackends()}
      onChange={(value) => set({ backend: value })}
    />
  );
}

export function backendHint(chosen: BackendChoice | undefined): string {
  return chosen === 'gpu' && adapter.value?.software
    ? 'This is a software adapter: its shaders run on the CPU.'
    : 'Where the candidates are scored.';
}

interface NumberProps {
  name: 'population' | 'generations' | 'patience' | 'islands';
  label: string;
  hint: string;
}

function NumberField({ name, ...texts }: NumberProps): JSX.Element {
  const value = settings.value[name];
  return (
    <TextField
      {...texts}
      numeric
      placeholder="Default"
      value={value}
      invalid={Number.isNaN(wholeNumber(value))}
      onChange={(text) => set({ [name]: text })}
    />
  );
}
