import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { adapterName } from '../../../src/wording/runs.js';
import logo from '../logo.svg';
import { adapter, devices } from '../state/device.js';
import { failure } from '../state/page.js';
import { withdrawRefusal } from '../state/run.js';
import { DropZone } from './drop-zone.js';
import { EmptyRun, KeptRuns, StorageNote } from './session.js';
import { Sidebar } from './settings/sidebar.js';
import { Views } from './views.js';

export function App(): JSX.Element {
  return (
    <>
      <header class="masthead">
        <img src={logo} alt="" width={36} height={36} />
        <div>
          <h1>wowa-gpu</h1>
          <p class="muted">Learn to merge several scores into one.</p>
        </div>
        <AdapterBadge />
      </header>
      {/* Not on change, which a click on Train can cause: the button would move from under it. */}
      <main onInput={withdrawRefusal}>
        <NoWebGpu />
        <Failure />
        <EmptyRun />
        <KeptRuns />
        <Sidebar />
        <Views />
      </main>
      <StorageNote />
      <DropZone />
    </>
  );
}

function AdapterBadge(): JSX.Element {
  const found = adapter.value;
  const absent = devices.value ? 'not available' : 'looking for an adapter…';
  return (
    <p class={`badge ${found && !found.software ? 'hardware' : ''}`}>
      WebGPU: {found ? adapterName(found) : absent}
    </p>
  );
}

function NoWebGpu(): JSX.Element | null {
  if (!devices.value?.help) return null;
  return (
    <div class="banner" role="status">
      <p>
        <strong>There is no WebGPU here, so training runs on the CPU.</strong>
        {devices.value.help}
      </p>
    </div>
  );
}

function Failure(): JSX.Element | null {
  const banner = useRef<HTMLDivElement>(null);
  const shown = failure.value;
  useEffect(() => {
    banner.current?.scrollIntoView({ block: 'nearest' });
  }, [shown]);
  if (!shown) return null;
  // A compiler's message goes on with lines of code.
  const [first, ...code] = shown.message.split('\n');
  return (
    <div ref={banner} class="banner error" role="alert">
      <div>
        <strong>{shown.title}.</strong>
        {first}
        {code.length > 0 && <pre>{code.join('\n')}</pre>}
      </div>
      <button type="button" onClick={() => (failure.value = undefined)}>
        Dismiss
      </button>
    </div>
  );
}
