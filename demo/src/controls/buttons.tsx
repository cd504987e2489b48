import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { attempt } from '../state/page.js';

const COPIED_MS = 2000;

interface FileProps {
  label: string;
  accept?: string;
  multiple?: boolean;
  onPick: (file: File, ...more: File[]) => unknown;
}

export function FileButton({ label, accept, multiple, onPick }: FileProps): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const pick = ({ currentTarget }: { currentTarget: HTMLInputElement }): void => {
    const [file, ...more] = currentTarget.files ?? [];
    // So that the same file can be picked again after it has been edited.
    currentTarget.value = '';
    if (file) onPick(file, ...more);
  };
  return (
    <>
      <button type="button" onClick={() => input.current?.click()}>
        {label}
      </button>
      <input ref={input} type="file" accept={accept} multiple={multiple} hidden onChange={pick} />
    </>
  );
}

export function CopyButton({ label, text }: { label: string; text: string }): JSX.Element {
  const copied = useSignal(false);
  const copy = async (): Promise<void> => {
    if (!isSecureContext) throw new Error('The browser allows that only over HTTPS.');
    await navigator.clipboard.writeText(text);
    copied.value = true;
    setTimeout(() => (copied.value = false), COPIED_MS);
  };
  return (
    <button type="button" aria-live="polite" onClick={() => void attempt('Could not copy', copy)}>
      {copied.value ? 'Copied' : label}
    </button>
  );
}
