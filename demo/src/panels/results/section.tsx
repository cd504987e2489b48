import type { ComponentChildren, JSX } from 'preact';
import type { DrawnReport } from 'wowa-gpu';
import { Drawing } from '../../controls/drawing.js';
import { Card } from '../../controls/layout.js';
import { drawn } from '../../state/report.js';

interface Props {
  id: DrawnReport['sections'][number]['id'];
  actions?: ComponentChildren;
  /** What the page adds, under the drawing. */
  children?: ComponentChildren;
}

/** One section of the report, if the report has it. */
export function Section({ id, actions, children }: Props): JSX.Element | null {
  const section = drawn.value?.sections.find((it) => it.id === id);
  if (!section || !drawn.value) return null;
  return (
    <Card anchor={id} title={section.title} actions={actions}>
      <Drawing html={section.html} css={drawn.value.style} />
      {children}
    </Card>
  );
}
