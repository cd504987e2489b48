import type { ComponentChildren, JSX } from 'preact';
import { useId } from 'preact/hooks';

interface CardProps {
  /** For a link to it. */
  anchor?: string;
  title: ComponentChildren;
  note?: ComponentChildren;
  actions?: ComponentChildren;
  children?: ComponentChildren;
}

export function Card({ anchor, title, note, actions, children }: CardProps): JSX.Element {
  const id = useId();
  return (
    <section id={anchor} class="card" aria-labelledby={id}>
      <header>
        <div>
          <h2 id={id}>{title}</h2>
          {note && <p class="muted">{note}</p>}
        </div>
        {actions && <div class="actions">{actions}</div>}
      </header>
      {children}
    </section>
  );
}

interface StatProps {
  label: string;
  value: string;
  note?: string;
  lead?: boolean;
}

/** Belongs in a `dl` of the class `stats`. */
export function Stat({ label, value, note, lead }: StatProps): JSX.Element {
  return (
    <div class={lead ? 'lead' : undefined}>
      <dt>{label}</dt>
      <dd>
        <b>{value}</b>
        {note && <small>{note}</small>}
      </dd>
    </div>
  );
}

export function Notices({ notices }: { notices: readonly string[] }): JSX.Element | null {
  if (notices.length === 0) return null;
  return (
    <ul class="notices">
      {notices.map((notice) => (
        <li key={notice}>{notice}</li>
      ))}
    </ul>
  );
}

/** A wide table scrolls on its own, and so has to take the keyboard's focus. */
export function Scroller(props: { label: string; children: ComponentChildren }): JSX.Element {
  return (
    <div class="scroller" role="group" aria-label={props.label} tabIndex={0}>
      {props.children}
    </div>
  );
}
