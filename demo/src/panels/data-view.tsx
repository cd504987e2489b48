import type { JSX } from 'preact';
import { FileButton } from '../controls/buttons.js';
import { Card, Notices, Scroller } from '../controls/layout.js';
import {
  asked,
  chooseInput,
  example,
  inputs,
  opened,
  openExample,
  openFiles,
  reader,
  selection,
  targetInData,
} from '../state/data.js';
import { held } from '../state/model.js';
import { count, counted } from '../text/format.js';
import { inPageWords } from '../text/messages.js';
import type { TableView } from '../worker/sheet.js';
import { ColumnSettings, FileSettings } from './data-settings.js';

const PREVIEW_ROWS = 8;
/** A file may have thousands of columns, so the preview of a wide one has fewer rows. */
const PREVIEW_CELLS = 4000;
const LONGEST_CELL = 80;

export function DataView(): JSX.Element {
  const { files, data, expected } = opened.value ?? {};
  const isExample = files?.data === example.value;
  const { value: selected, problem } = selection.value;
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
          <FileButton
            label="Open a file…"
            onPick={(file) => openFiles({ data: file, options: {} })}
          />
        </>
      }
    >
      <p class="invitation">
        <strong>Drop your own file anywhere on this page.</strong> CSV, TSV, xlsx, Parquet, JSON,
        JSON Lines or PHP, with a column for each score and one for the target. It never leaves your
        browser.
      </p>
      {data && held.value && held.value.training?.on !== opened.value && (
        <p class="muted">
          To score these rows with the model that you have, go to Results. That needs no target.
        </p>
      )}
      {data && <ColumnSettings />}
      {problem && (
        <p class="problem" role="alert">
          {inPageWords(problem)}
        </p>
      )}
      <Notices notices={[data, expected, selected].flatMap((part) => part?.notices ?? [])} />
      {data && <Preview table={data} />}
      <FileSettings />
    </Card>
  );
}

function Preview({ table: { columns, preview, rows } }: { table: TableView }): JSX.Element {
  const shown = preview.slice(0, Math.min(PREVIEW_ROWS, Math.ceil(PREVIEW_CELLS / columns.length)));
  const used = new Set(inputs.value);
  const roles = columns.map((_, at) =>
    at === targetInData.value ? 'target' : used.has(at) ? 'input' : 'unused',
  );
  return (
    <div class="stack">
      <div class="caption">
        <h3>Inputs</h3>
        <p class="muted">
          {count(used.size)} ticked.{' '}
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
                      <small>Target</small>
                      <bdi>{name}</bdi>
                    </div>
                  ) : (
                    <label>
                      <input
                        type="checkbox"
                        checked={used.has(at)}
                        onChange={({ currentTarget }) => chooseInput(at, currentTarget.checked)}
                      />
                      <bdi>{name || `Column ${at + 1}`}</bdi>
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
                    {cells[at]?.slice(0, LONGEST_CELL)}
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
