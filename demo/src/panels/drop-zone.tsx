import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { openAny } from '../state/opening.js';
import { fail } from '../state/page.js';

type DragType = 'dragenter' | 'dragover' | 'dragleave' | 'drop';

/** Takes files that are dropped anywhere on the page. */
export function DropZone(): JSX.Element | null {
  // Entering a child comes before leaving its parent, so the two are counted.
  const depth = useSignal(0);
  useLayoutEffect(() => {
    const listening = new AbortController();
    const on = (type: DragType, act: (files: File[]) => void): void => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        act([...event.dataTransfer.files]);
      };
      addEventListener(type, listener, { signal: listening.signal });
    };
    on('dragenter', () => depth.value++);
    on('dragleave', () => (depth.value = Math.max(0, depth.value - 1)));
    on('dragover', () => {});
    on('drop', (files) => {
      depth.value = 0;
      openDropped(files).catch((error: unknown) => fail('Could not open what was dropped', error));
    });
    return () => listening.abort();
  }, [depth]);
  if (depth.value === 0) return null;
  return (
    <div class="drop-zone">
      <p>Drop data files or a model</p>
    </div>
  );
}

async function openDropped([file, ...others]: File[]): Promise<void> {
  if (!file) throw new Error('Drop a file.');
  await openAny(file, ...others);
}
