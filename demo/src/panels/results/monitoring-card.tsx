import type { JSX } from 'preact';
import { Drawing } from '../../controls/drawing.js';
import { Card, Notices } from '../../controls/layout.js';
import { drawnMonitoring, monitored, monitoring, saveMonitoring } from '../../state/monitoring.js';

/** For a file that is not the model's own. One that it cannot score is explained by the card of rows. */
export function MonitoringCard(): JSX.Element | null {
  const { value, problem } = monitoring.value;
  if (!monitored.value || problem) return null;
  const { sections = [], style = '' } = drawnMonitoring.value ?? {};
  const htmlOf = (...ids: string[]): string =>
    sections.flatMap(({ id, html }) => (ids.includes(id) ? html : [])).join('');
  const saving = value && (
    <button type="button" onClick={saveMonitoring}>
      Save this comparison
    </button>
  );
  return (
    <Card anchor="change" title="Have the rows changed?" actions={saving}>
      {value ? (
        <>
          <Drawing html={htmlOf('change')} css={style} />
          <details open={value.found.changed}>
            <summary>How far each input has moved</summary>
            <Drawing html={htmlOf('shifts', 'spread')} css={style} />
          </details>
          <Notices notices={value.advice} />
        </>
      ) : (
        <progress aria-label="Comparing the rows" />
      )}
    </Card>
  );
}
