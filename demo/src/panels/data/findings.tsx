import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { Finding } from 'wowa-gpu';
import { checked, choose } from '../../state/data.js';
import { withdrawRefusal } from '../../state/run.js';
import { adviceOf, buttonsFor, type FixButton } from '../../text/findings.js';

/** What would spoil a model, each with the buttons that mend it, or undo what was done. */
export function Findings(): JSX.Element {
  const list = useRef<HTMLDivElement>(null);
  const { findings = [] } = checked.value.value ?? {};
  const apply = ({ fix }: FixButton): void => {
    // A fix holds whole lists, so one from the answer before would undo the choice made since.
    if (checked.value.pending) return;
    // The button is about to go, and would take the focus with it.
    list.current?.focus({ preventScroll: true });
    withdrawRefusal();
    choose(fix);
  };
  return (
    <div
      ref={list}
      class="findings"
      role="group"
      aria-label="Notices about the columns"
      tabIndex={-1}
    >
      {findings.map((finding) => (
        <Item key={finding.message} finding={finding} onApply={apply} />
      ))}
    </div>
  );
}

function Item({
  finding,
  onApply,
}: {
  finding: Finding;
  onApply: (button: FixButton) => void;
}): JSX.Element {
  return (
    <div class={finding.applied ? 'finding applied' : 'finding'}>
      <p>
        <strong>{finding.applied ? 'Done for you.' : 'Check this.'}</strong> {adviceOf(finding)}
      </p>
      <div class="actions">
        {buttonsFor(finding).map((button) => (
          <button
            key={button.label}
            type="button"
            aria-disabled={checked.value.pending}
            onClick={() => onApply(button)}
          >
            {button.label}
          </button>
        ))}
      </div>
    </div>
  );
}
