import type { JSX } from 'preact';
import { TextField } from '../../controls/fields.js';
import { openFiles } from '../../state/data.js';
import { listOf } from '../../text/parse.js';
import type { Files } from '../../worker/reading.js';

/** For several files: the key that joins them, and what their inputs are called. */
export function JoinSettings({ files }: { files: Files }): JSX.Element | null {
  const { data, more = [], names = [], key, expected } = files;
  if (more.length === 0 && !expected) return null;
  const scores = more.length === 0 ? [] : [data, ...more];
  const rename = (place: number, name: string): void =>
    void openFiles({
      ...files,
      names: scores.map((_, at) => (at === place ? name.trim() || undefined : names[at])),
    });
  return (
    <div class="row">
      <TextField
        lazy
        label="Key"
        placeholder="Automatic"
        hint="The columns to join by, or none"
        value={typeof key === 'object' ? key.join(', ') : (key ?? '')}
        onChange={(text) =>
          void openFiles({ ...files, key: text.trim() === 'none' ? 'none' : listOf(text) })
        }
      />
      {scores.map(({ name }, at) => (
        <TextField
          lazy
          key={at}
          label={`Input name of ${name}`}
          placeholder="Automatic"
          value={names[at] ?? ''}
          onChange={(text) => rename(at, text)}
        />
      ))}
    </div>
  );
}
