import { computed, signal } from '@preact/signals';
import type { ModelKind, ModelOption } from 'wowa-gpu';
import logistic from '../../../examples/logistic.wgsl?raw';
import { pathOf } from '../text/command.js';
import { inputs } from './data.js';
import { adapter } from './device.js';
import { attempt } from './page.js';

/** A WGSL function, and the form's fields for its genes. */
export interface OwnModel {
  name: string;
  wgsl: string;
  genes: string;
  min: string;
  max: string;
}

interface KindEntry {
  title: string;
  meaning: string;
  /** Whether the user writes its code, which only the GPU backend runs. */
  ownCode?: boolean;
}

export const KINDS: Record<ModelKind, KindEntry> = {
  wowa: {
    title: 'WOWA weights',
    meaning: 'An average that weighs each input, and each rank in a row.',
  },
  tree: { title: 'Formula', meaning: 'An arithmetic expression of the inputs.' },
  rules: { title: 'Rules', meaning: 'A short list of if-then rules.' },
  custom: {
    title: 'Your own WGSL',
    meaning: 'A function in the GPU’s language. The search tunes its numbers, the genes.',
    ownCode: true,
  },
};

export const kind = signal<ModelKind>('wowa');
export const hasOwnCode = computed(() => KINDS[kind.value].ownCode === true);

/** A kind whose name is all that the library needs. */
export const namedKind = computed(() =>
  hasOwnCode.value ? undefined : (kind.value as Extract<ModelOption, string>),
);

export const own = signal<OwnModel>({
  name: 'logistic.wgsl',
  wgsl: logistic,
  genes: '',
  min: '-10',
  max: '10',
});

/** What the example needs: a weight for each input, and a bias. */
export const usualGenes = computed(() => inputs.value.length + 1);

const geneOptions = computed(() => {
  const { genes, min, max } = own.value;
  return {
    genes: genes.trim() === '' ? usualGenes.value : Number(genes),
    min: boundsOf(min),
    max: boundsOf(max),
  };
});

export const modelOption = computed((): ModelOption => {
  if (namedKind.value) return namedKind.value;
  const { name, wgsl } = own.value;
  return { kind: 'custom', name, wgsl, ...geneOptions.value };
});

/** The same as {@link modelOption}, as the command line takes it. */
export const modelFlags = computed(() => {
  if (namedKind.value) return { model: namedKind.value };
  const { genes, min, max } = geneOptions.value;
  return { model: pathOf(own.value), genes, min: String(min), max: String(max) };
});

export function setOwn(change: Partial<OwnModel>): void {
  own.value = { ...own.value, ...change };
}

export function openWgsl(file: File): Promise<void> {
  return attempt(`Could not open ${file.name}`, async () => {
    if (!/\.wgsl$/i.test(file.name)) throw new Error("The file's name must end in .wgsl.");
    if (!adapter.value) throw new Error('A model written in WGSL needs WebGPU.');
    setOwn({ name: file.name, wgsl: await file.text() });
    kind.value = 'custom';
  });
}

/** One number for all genes, or one for each. The library refuses NaN. */
function boundsOf(text: string): number | number[] {
  const bounds = text.split(',').map((bound) => (bound.trim() === '' ? NaN : Number(bound)));
  return bounds.length === 1 ? bounds[0] : bounds;
}
