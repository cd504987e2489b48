import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { labelOf } from '../text/messages.js';

const sheet = new CSSStyleSheet();
let sheetText = '';

/**
 * A section of the report, as the library draws it, with names already escaped. A shadow root keeps
 * its styles and the page's apart.
 */
export function Drawing({ html, css }: { html: string; css: string }): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!host.current) return;
    if (css !== sheetText) sheet.replaceSync((sheetText = css));
    const root = host.current.shadowRoot ?? host.current.attachShadow({ mode: 'open' });
    root.adoptedStyleSheets = [sheet];
    root.innerHTML = `<div class="wowa-report">${html}</div>`;
    for (const flag of root.querySelectorAll<HTMLElement>('[data-option]'))
      flag.replaceWith(labelOf(flag.dataset.option ?? ''));
  }, [html, css]);
  return <div ref={host} class="drawing" />;
}
