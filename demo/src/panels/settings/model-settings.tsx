import type { JSX } from 'preact';
import type { ModelKind } from 'wowa-gpu';
import { FileButton } from '../../controls/buttons.js';
import { Select, TextField } from '../../controls/fields.js';
import { adapter } from '../../state/device.js';
import {
  hasOwnCode,
  kind,
  KINDS,
  openWgsl,
  own,
  setOwn,
  usualGenes,
} from '../../state/model-kind.js';
import { save } from '../../state/page.js';

export function ModelSettings(): JSX.Element {
  const kinds = (Object.keys(KINDS) as ModelKind[]).filter(
    (name) => adapter.value || !KINDS[name].ownCode,
  );
  return (
    <>
      <Select
        label="Model"
        hint={KINDS[kind.value].meaning}
        value={kind.value}
        options={kinds.map((name) => [name, KINDS[name].title])}
        onChange={(name) => (kind.value = name)}
      />
      {hasOwnCode.value && <OwnSettings />}
    </>
  );
}

function OwnSettings(): JSX.Element {
  const { name, wgsl, genes, min, max } = own.value;
  return (
    <div class="stack">
      <div class="actions">
        <button type="button" onClick={() => save(new Blob([wgsl]), name)}>
          Get {name}
        </button>
        <FileButton label="Open…" accept=".wgsl" onPick={openWgsl} />
      </div>
      <div class="triple">
        <TextField
          numeric
          label="Genes"
          placeholder={String(usualGenes.value)}
          value={genes}
          onChange={(text) => setOwn({ genes: text })}
        />
        <TextField label="Min" value={min} onChange={(text) => setOwn({ min: text })} />
        <TextField label="Max" value={max} onChange={(text) => setOwn({ max: text })} />
      </div>
    </div>
  );
}
