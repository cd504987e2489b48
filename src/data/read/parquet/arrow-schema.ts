// Parquet has no type for durations. Arrow's writers store them as plain counts, and keep the unit in a
// note: a FlatBuffers message, laid out as in Arrow's Message.fbs and Schema.fbs.
import type { FileMetaData } from 'hyparquet';
import { DURATION_UNITS, type DurationUnit } from '../../table/table.js';

/** The places of the fields that are read, within their tables. */
const MESSAGE = { header: 2 };
const SCHEMA = { fields: 1 };
const FIELD = { name: 0, typeKind: 2, type: 3, children: 5 };
const DURATION = { unit: 0 };
const KINDS = { struct: 13, map: 17, duration: 18 };
const DEEPEST = 16;

/** The unit of the column with a name such as `wait` or `waits.1`, if it holds durations. */
export type UnitFinder = (column: string) => DurationUnit | undefined;

export function durationUnits({ key_value_metadata: notes = [] }: FileMetaData): UnitFinder {
  const note = notes.find(({ key }) => key === 'ARROW:schema')?.value;
  const message = attempt(
    () => new FlatTables(Uint8Array.from(atob(note ?? ''), (byte) => byte.charCodeAt(0))),
  );
  const fields = attempt(() =>
    message?.tables(message.table(message.root(), MESSAGE.header), SCHEMA.fields),
  );
  if (!message || !fields) return () => undefined;
  // Most files have only plain columns of other types, and may have thousands.
  const likely = fields.filter((field) =>
    attempt(
      () =>
        message.byte(field, FIELD.typeKind) === KINDS.duration ||
        message.tables(field, FIELD.children).length > 0,
    ),
  );
  return (column) => attempt(() => unitAmong(message, likely, column, 0));
}

/** The values do not depend on the note, so a damaged one only leaves the columns without a unit. */
function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

function unitAmong(
  message: FlatTables,
  fields: readonly number[],
  path: string,
  depth: number,
): DurationUnit | undefined {
  const nameOf = (field: number): string => message.text(field, FIELD.name);
  const field =
    fields.find((each) => nameOf(each) === path) ??
    fields.find((each) => path.startsWith(`${nameOf(each)}.`));
  if (field === undefined) return undefined;
  return unitWithin(message, field, path.slice(nameOf(field).length + 1), depth);
}

function unitWithin(
  message: FlatTables,
  field: number,
  path: string,
  depth: number,
): DurationUnit | undefined {
  const kind = message.byte(field, FIELD.typeKind);
  if (kind === KINDS.duration) {
    return DURATION_UNITS[message.byte(message.table(field, FIELD.type), DURATION.unit) ?? 1];
  }
  if (path === '' || depth > DEEPEST) return undefined;
  const children = message.tables(field, FIELD.children);
  if (kind === KINDS.struct) return unitAmong(message, children, path, depth + 1);
  // A list has one child for all its places. A map's is a pair of a key and a value.
  const item = kind === KINDS.map ? message.tables(children[0], FIELD.children)[1] : children[0];
  if (item === undefined) return undefined;
  return unitWithin(message, item, path.replace(/^[^.]*\.?/, ''), depth + 1);
}

/** Reads the tables of a FlatBuffers message. Each is known by its position. */
class FlatTables {
  readonly #view: DataView;

  constructor(private readonly bytes: Uint8Array) {
    this.#view = new DataView(bytes.buffer);
  }

  /** It follows the message's length, before which newer writers put a mark. */
  root(): number {
    return this.#follow(this.#view.getInt32(0, true) === -1 ? 8 : 4);
  }

  byte(table: number, slot: number): number | undefined {
    const at = this.#field(table, slot);
    return at === undefined ? undefined : this.#view.getUint8(at);
  }

  table(table: number, slot: number): number {
    return this.#follow(this.#field(table, slot) ?? -1);
  }

  text(table: number, slot: number): string {
    return new TextDecoder().decode(this.bytes.subarray(...this.#vector(table, slot, 1)));
  }

  tables(table: number, slot: number): number[] {
    const [start, end] = this.#vector(table, slot, 4);
    const found: number[] = [];
    for (let at = start; at < end; at += 4) found.push(this.#follow(at));
    return found;
  }

  #vector(table: number, slot: number, itemBytes: number): [start: number, end: number] {
    if (this.#field(table, slot) === undefined) return [0, 0];
    const at = this.table(table, slot);
    return [at + 4, at + 4 + itemBytes * this.#view.getUint32(at, true)];
  }

  /** Nothing if the field has its default. */
  #field(table: number, slot: number): number | undefined {
    const offsets = table - this.#view.getInt32(table, true);
    const entry = 4 + 2 * slot;
    const held = entry < this.#view.getUint16(offsets, true);
    const offset = held ? this.#view.getUint16(offsets + entry, true) : 0;
    return offset === 0 ? undefined : table + offset;
  }

  #follow(at: number): number {
    return at + this.#view.getUint32(at, true);
  }
}
