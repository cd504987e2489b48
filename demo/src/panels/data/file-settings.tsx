import type { JSX } from 'preact';
import { FileButton } from '../../controls/buttons.js';
import { Checkbox, Select, TextField } from '../../controls/fields.js';
import { asked, opened, openFiles, reader, titleOf, withTargetFile } from '../../state/data.js';
import type { Files } from '../../worker/reading.js';
import { JoinSettings } from './join-settings.js';

/** For what cannot be told from the file itself. Each change reads it again. */
export function FileSettings(): JSX.Element | null {
  const files = asked.value;
  if (!files) return null;
  const { header, delimiter, decimal, encoding, sheet, ragged } = files.options;
  const reread = (change: Files['options']): void =>
    void openFiles({ ...files, options: { ...files.options, ...change } });
  const hasFailed = !reader.value && files !== opened.value?.files;
  return (
    <details open={hasFailed || undefined}>
      <summary>
        How {titleOf(files)} {files.more?.length ? 'are' : 'is'} read
      </summary>
      <div class="stack">
        <div class="row">
          <Select
            label="Header"
            value={header}
            options={[
              [undefined, 'Automatic'],
              [true, 'First row'],
              [false, 'None'],
            ]}
            onChange={(value) => reread({ header: value })}
          />
          <TextField
            lazy
            label="Delimiter"
            placeholder="Automatic"
            hint="One character, or tab"
            value={delimiter === '\t' ? 'tab' : (delimiter ?? '')}
            onChange={(text) => reread({ delimiter: text === 'tab' ? '\t' : text || undefined })}
          />
          <Select
            label="Decimal mark"
            value={decimal}
            options={[
              [undefined, 'Automatic'],
              ['point', 'Point'],
              ['comma', 'Comma'],
            ]}
            onChange={(value) => reread({ decimal: value })}
          />
          <TextField
            lazy
            label="Encoding"
            placeholder="Automatic"
            hint="Such as windows-1251"
            value={encoding ?? ''}
            onChange={(text) => reread({ encoding: text || undefined })}
          />
          <TextField
            lazy
            label="Sheet"
            placeholder="Automatic"
            value={sheet ?? ''}
            onChange={(text) => reread({ sheet: text || undefined })}
          />
        </div>
        <Checkbox
          label="Allow rows of other lengths"
          hint="Extra cells at the end of a row are left out, and absent ones are missing."
          value={ragged ?? false}
          onChange={(value) => reread({ ragged: value || undefined })}
        />
        <JoinSettings files={files} />
        <div class="actions">
          <FileButton
            label="Target file…"
            onPick={(expected) => openFiles(withTargetFile(files, expected))}
          />
          {files.expected ? (
            <button type="button" onClick={() => void openFiles({ ...files, expected: undefined })}>
              Remove {files.expected.name}
            </button>
          ) : (
            <span class="muted">For targets that are kept in a file of their own.</span>
          )}
        </div>
      </div>
    </details>
  );
}
