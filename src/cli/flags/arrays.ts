// --data: files of numbers, as the arrays that a fitness reads.
import { buffer } from 'node:stream/consumers';
import { InvalidArgumentError } from 'commander';
import { type Column, type FitnessData, InputError, readTable, type Table } from 'wowa-gpu';
import { inputName, openInput } from '../io/files.js';
import { notice } from '../io/terminal.js';
import { counted } from '../summaries/layout.js';

const ARRAYS = { f32: Float32Array, i32: Int32Array, u32: Uint32Array };

export interface ArrayFlag {
  readonly name: string;
  readonly type: keyof typeof ARRAYS;
  readonly path: string;
}

interface Numbers {
  readonly values: ArrayLike<number>;
  /** How the file has them. */
  readonly layout: string;
  readonly placeOf: (at: number) => string;
}

/** NAME=FILE or NAME:TYPE=FILE. The flag can be repeated. */
export function arrayFlag(text: string, earlier: ArrayFlag[] = []): ArrayFlag[] {
  const [, name, type = 'f32', path] = /^([^:=]+)(?::(f32|i32|u32))?=(.+)$/s.exec(text) ?? [];
  if (!name) {
    throw new InvalidArgumentError(
      'It must be NAME=FILE, such as cities=cities.csv, or NAME:i32=FILE or NAME:u32=FILE.',
    );
  }
  if (earlier.some((other) => other.name === name)) {
    throw new InvalidArgumentError(`The name ${name} is given twice.`);
  }
  return [...earlier, { name, type: type as ArrayFlag['type'], path }];
}

export async function readArrays(flags: readonly ArrayFlag[]): Promise<FitnessData> {
  const entries = [];
  for (const flag of flags) entries.push([flag.name, await readArray(flag)] as const);
  return Object.fromEntries(entries);
}

async function readArray({ name, type, path }: ArrayFlag): Promise<FitnessData[string]> {
  const bytes = await buffer(openInput(path));
  const file = inputName(path);
  const { values, layout, placeOf } =
    listedNumbers(bytes, file) ?? tabledNumbers(await readTable(bytes, { name: file }));
  const array = new ARRAYS[type](values);
  const unfit = array.findIndex((stored, at) =>
    type === 'f32' ? !Number.isFinite(stored) && stored !== values[at] : stored !== values[at],
  );
  if (unfit >= 0) throw new InputError(`${placeOf(unfit)}: ${values[unfit]} does not fit ${type}.`);
  notice(`${name} has ${counted(array.length, `${type} value`)}${layout}.`);
  const rounded = array.findIndex((stored, at) => stored !== values[at]);
  if (rounded >= 0 && Array.from(values).every(Number.isInteger)) {
    notice(
      `${placeOf(rounded)}: f32 rounds ${values[rounded]}. For whole numbers, give ${name}:i32=…`,
    );
  }
  return array;
}

/** A JSON list of numbers, or of such lists to any depth. */
function listedNumbers(bytes: Uint8Array, file: string): Numbers | undefined {
  let list: unknown[];
  let values: unknown[];
  try {
    list = JSON.parse(new TextDecoder().decode(bytes)) as unknown[];
    values = list.flat(Infinity);
  } catch {
    return undefined;
  }
  if (!values.every((value) => typeof value === 'number')) return undefined;
  return { values, layout: layoutOf(list), placeOf: (at) => `${file}, value ${at + 1}` };
}

/** Rows may differ in length, but one that is short by mistake shifts all that follow it. */
function layoutOf(list: readonly unknown[]): string {
  if (!list.some(Array.isArray)) return '';
  const lengths = list.map((row) => [row].flat(Infinity).length);
  const odd = lengths.findIndex((length) => length !== lengths[0]);
  const rows = `: ${counted(list.length, 'row')} of`;
  return odd < 0
    ? `${rows} ${lengths[0]}`
    : `${rows} unequal length. Row 1 has ${lengths[0]}, and row ${odd + 1} has ${lengths[odd]}`;
}

/** Row after row. A column without any number, such as one of names, is left out. */
function tabledNumbers(table: Table): Numbers {
  const { name: file, rows, unit, places, header } = table;
  for (const message of table.notices) notice(message);
  const hasNumbers = ({ values }: Column): boolean => !values.every(Number.isNaN);
  const columns = table.columns.filter(hasNumbers);
  if (columns.length === 0) throw new InputError(`${file} holds no numbers.`);
  const width = columns.length;
  const placeOf = (at: number): string =>
    `${file}, ${unit} ${places[Math.floor(at / width)]}, column ${JSON.stringify(columns[at % width].name)}`;
  const values = new Float64Array(rows * width).map(
    (_, at) => columns[at % width].values[Math.floor(at / width)],
  );
  const bad = values.findIndex(Number.isNaN);
  if (bad >= 0) {
    const text = columns[bad % width].texts[Math.floor(bad / width)];
    throw new InputError(
      `${placeOf(bad)}: ${text ? JSON.stringify(text) : 'an empty cell'} is not a number.`,
    );
  }
  const namesOf = (some: readonly Column[]): string => some.map(({ name }) => name).join(', ');
  const across = header && width <= 8 ? namesOf(columns) : counted(width, 'column');
  const others = namesOf(table.columns.filter((column) => !columns.includes(column)));
  const layout = `: ${counted(rows, 'row')} of ${across}${others && `, without ${others}`}`;
  return { values, layout, placeOf };
}
