import type { JSX } from 'preact';
import { count, counted } from '../../../../src/wording/numbers.js';
import { FileButton } from '../../controls/buttons.js';
import { Card, Notices, Scroller } from '../../controls/layout.js';
import {
  areInputsKnown,
  asked,
  checked,
  choices,
  chooseInput,
  inputs,
  opened,
  openExample,
  place,
  reader,
  ROLES,
  targetInData,
} from '../../state/data.js';
import { subject } from '../../state/model.js';
import { openAny } from '../../state/opening.js';
import { columnName, shortCell } from '../../text/format.js';
import type { TableView } from '../../worker/tables.js';
import {
  CategorySettings,
  CellSettings,
  ROLE_WORDS,
  RoleSettings,
  TargetSettings,
} from './column-settings.js';
import { FileSettings } from './file-settings.js';
import { Findings } from './findings.js';

const PREVIEW_ROWS = 8;
/** A file may have thousands of columns, so the preview of a wide one has fewer rows. */
const PREVIEW_CELLS = 4000;
const LONGEST_CELL = 80;

export function DataView(): JSX.Element {
  const { isExample, data, expected } = opened.value ?? {};
  const inspected = checked.value.value;
  const problem = checked.value.problem ?? inspected?.problem;
  const size = data && `${counted(data.rows, 'row')}, ${counted(data.columns.length, 'column')}`;
  const about = isExample
    ? ' The example: heuristic scores of the SpamAssassin public corpus.'
    : '';
  return (
    <Card
      title={data?.name ?? 'Data'}
      note={reader.value ? `Reading ${asked.value?.data.name}…` : size && `${size}.${about}`}
      actions={
        <>
          {!isExample && (
            <button type="button" onClick={() => void openExample()}>
              Use the example
            </button>
          )}
          <FileButton label="Open a file…" multiple onPick={openAny} />
        </>
      }
    >
      {(isExample ?? true) && (
        <p class="invitation">
          <strong>Drop your own file anywhere on this page, and press Train.</strong> CSV, TSV,
          xlsx, Parquet, JSON, JSON Lines or PHP, with a column for each score and one for the
          target. Several files are joined by their ids. Nothing leaves your browser.
        </p>
      )}
      {subject.value && !subject.value.result && (
        <p class="muted">
          To score these rows with the model that you have, go to Results. That needs no target.
        </p>
      )}
      {data && <TargetSettings />}
      <Findings />
      {problem && (
        <p class="problem" role="alert">
          {problem}
        </p>
      )}
      <Notices notices={[data, expected, inspected].flatMap((part) => part?.notices ?? [])} />
      {data && <Preview table={data} />}
      {data && <CategorySettings />}
      {data && <RoleSettings />}
      {data && <CellSettings />}
      <FileSettings />
    </Card>
  );
}

function Preview({ table: { columns, preview, rows } }: { table: TableView }): JSX.Element {
  const shown = preview.slice(0, Math.min(PREVIEW_ROWS, Math.ceil(PREVIEW_CELLS / columns.length)));
  const used = new Set(inputs.value);
  const jobs = new Map(ROLES.map((role) => [place(choices.value[role]), ROLE_WORDS[role].noun]));
  jobs.set(targetInData.value, 'Target');
  const roles = columns.map((_, at) =>
    jobs.has(at) ? 'target' : used.has(at) ? 'input' : 'unused',
  );
  return (
    <div class="stack">
      <div class="caption">
        <h3>Inputs</h3>
        <p class="muted">
          {areInputsKnown.value ? `${count(used.size)} ticked.` : 'Checking the columns…'}{' '}
          {shown.length < rows && `The first ${counted(shown.length, 'row')}:`}
        </p>
      </div>
      <Scroller label="Preview">
        <table class="preview">
          <thead>
            <tr>
              {columns.map(({ name }, at) => (
                <th key={at} scope="col" class={roles[at]} title={name}>
                  {roles[at] === 'target' ? (
                    <div>
                      <small>{jobs.get(at)}</small>
                      <bdi>{name}</bdi>
                    </div>
                  ) : (
                    <label>
                      <input
                        type="checkbox"
                        checked={used.has(at)}
                        disabled={!areInputsKnown.value}
                        onChange={({ currentTarget }) => chooseInput(at, currentTarget.checked)}
                      />
                      <bdi>{columnName(name, at)}</bdi>
                    </label>
                  )}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map((cells, row) => (
              <tr key={row}>
                {roles.map((role, at) => (
                  <td key={at} class={role}>
                    {shortCell(cells[at] ?? '').slice(0, LONGEST_CELL)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
    </div>
  );
}
