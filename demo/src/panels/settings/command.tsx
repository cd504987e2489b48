import type { JSX } from 'preact';
import { CopyButton } from '../../controls/buttons.js';
import { promiseOf, type Repeat, repeatOf } from '../../state/command.js';
import { opened, selected } from '../../state/data.js';
import { goal } from '../../state/goal.js';
import { hugeChoices } from '../../state/huge.js';
import { chosen, held } from '../../state/model.js';
import { save, view } from '../../state/page.js';
import { changeSince, faultIn, optionsFor } from '../../state/planning.js';
import { phase, run } from '../../state/run.js';
import { commandFor } from '../../state/settings.js';

export function Command(): JSX.Element {
  const file = opened.value?.isExample ? opened.value.files.data : undefined;
  const [about, repeat] = commandToShow();
  const { command, caveats = [] } = repeat ?? {};
  return (
    <details>
      <summary>The same on the command line</summary>
      <div class="stack">
        <small>{[about, ...caveats].join(' ')}</small>
        {command && (
          <>
            <code class="block command">
              {command.split(/(?<= )(?=--)/).map((part, at) => (
                <span key={at}>{part}</span>
              ))}
            </code>
            <div class="actions">
              <CopyButton label="Copy command" text={command} />
              {file && (
                <button type="button" onClick={() => save(file, file.name)}>
                  Get {file.name}
                </button>
              )}
            </div>
          </>
        )}
      </div>
    </details>
  );
}

/** That of the run in sight while the settings are still its own, and otherwise that of the next. */
function commandToShow(): [about: string, repeat?: Repeat] {
  const current = run.value;
  const huge = view.value === 'huge' ? hugeChoices.value : undefined;
  const wanted = selected.value?.positives === undefined ? undefined : goal.value;
  const isIdle = phase.value === 'idle';
  const isInSight = !isIdle || !huge || JSON.stringify(huge) === JSON.stringify(current?.huge);
  if (current && isInSight && !changeSince(current)) {
    return isIdle || (phase.value === 'paused' && current.outcome)
      ? ['For the result that you have.', repeatOf(current, held.value?.member, chosen.value)]
      : ['For the run under way.', promiseOf(current.command, current.options.seed, wanted)];
  }
  const fault = faultIn(huge);
  if (fault) return [`There is none yet: ${fault}`];
  const options = optionsFor(huge);
  const about = `For what “${huge ? 'Start the search' : 'Train'}” would do now.`;
  return [about, promiseOf(commandFor(options), options.seed, wanted)];
}
