import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { hasOwnCode } from '../../state/model-kind.js';
import {
  isEnding,
  isReady,
  pause,
  type Phase,
  phase,
  resume,
  start,
  stop,
} from '../../state/run.js';
import { Command } from './command.js';
import {
  AutoSetting,
  DirectionSettings,
  FoldSettings,
  MetricSettings,
  TermSettings,
} from './learning-settings.js';
import { ModelSettings } from './model-settings.js';
import { BackendSetting, SampleSetting, SearchSettings } from './search-settings.js';

/** On a phone the settings start folded, since the data lies below them. */
const IS_WIDE = !matchMedia('(max-width: 52rem)').matches;

const STEPS: Record<Phase, { label: string; act?: () => unknown }> = {
  idle: { label: 'Train', act: begin },
  running: { label: 'Pause', act: pause },
  pausing: { label: 'Pausing…' },
  paused: { label: 'Resume', act: resume },
  stopping: { label: 'Stopping…' },
  'giving-up': { label: 'Stopping…' },
};

export function Sidebar(): JSX.Element {
  const submit = (event: Event): void => {
    event.preventDefault();
    if (isReady.value) begin();
  };
  return (
    <form class="card sidebar" aria-label="Settings" onSubmit={submit}>
      <RunButtons />
      <details class="main-settings" open={IS_WIDE}>
        <summary>What to learn</summary>
        <div class="fields">
          <AutoSetting />
          <TermSettings />
          <MetricSettings />
          <FoldSettings />
          <DirectionSettings />
        </div>
      </details>
      <details open={hasOwnCode.value || undefined}>
        <summary>Model and search</summary>
        <div class="fields">
          <ModelSettings />
          <BackendSetting />
          <SearchSettings />
          <SampleSetting />
        </div>
      </details>
      <Command />
    </form>
  );
}

function begin(): void {
  void start();
  // On a phone the results lie below the settings.
  const views = document.getElementById('views');
  if (views && views.getBoundingClientRect().top > innerHeight / 3) views.scrollIntoView();
}

/** One button goes through every phase, and is never `disabled`, so that it keeps the focus. */
function RunButtons(): JSX.Element {
  const isIdle = phase.value === 'idle';
  const { label, act } = STEPS[phase.value];
  const isEnabled = isIdle ? isReady.value : !!act;
  const primary = useRef<HTMLButtonElement>(null);
  // Stop leaves the page at the end of a run, and would take the focus with it.
  useLayoutEffect(() => {
    if (isIdle) return undefined;
    return () => {
      if (document.activeElement === document.body) primary.current?.focus({ preventScroll: true });
    };
  }, [isIdle]);
  const click = (event: Event): void => {
    event.preventDefault();
    if (isEnabled) act?.();
  };
  return (
    <div class="run-buttons">
      <button
        ref={primary}
        class="primary"
        type={isIdle ? 'submit' : 'button'}
        aria-disabled={!isEnabled}
        onClick={click}
      >
        {label}
      </button>
      {!isIdle && (
        <button type="button" aria-disabled={phase.value === 'giving-up'} onClick={stop}>
          {isEnding.value ? 'Stop now' : 'Stop'}
        </button>
      )}
    </div>
  );
}
