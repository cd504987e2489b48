// A table that is held in batches has to give what the same table gives in memory, to the byte.
import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { modelFromJson, predictionsToCsv, predictionsToJson, predictTable } from 'wowa-gpu';
import { batchesOf, batchingOf } from '../../src/data/batches/batches.js';
import { allDiffer } from '../../src/data/batches/distinct.js';
import { Pile } from '../../src/data/batches/pile.js';
import { chunked, read } from '../support/tables.js';

function scratchOf(batchRows) {
  const blocks = [];
  return { batchRows, put: (bytes) => blocks.push(bytes.slice()) - 1, get: (at) => blocks[at] };
}

function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const next = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const below = (count) => Math.floor(next() * count);
  return { below, chance: (share) => next() < share, pick: (items) => items[below(items.length)] };
}

function modelOf(columns, fields = {}) {
  const falling = columns.map((_, at) => (2 * (at + 1)) / columns.length / (columns.length + 1));
  const weights = { interpolation: 'torra', w: falling, p: falling.toReversed() };
  const file = { format: 'wowa-gpu/model', version: 3, kind: 'wowa', ...weights, columns };
  return modelFromJson({ ...file, ...fields });
}

/** All that a user would see: the notices in their order, and both outputs or the error. */
async function outcome(source, reading, model, options) {
  const seen = { notices: [] };
  try {
    const table = await read(source, reading);
    seen.notices.push(...table.notices);
    seen.kinds = table.columns.map(({ name, kind }) => `${name} ${kind}`);
    const onNotice = (text) => seen.notices.push(text);
    const predictions = await predictTable(model, table, { ...options, onNotice });
    seen.csv = [...predictionsToCsv(predictions)].join('');
    seen.json = [...predictionsToJson(predictions)].join('');
  } catch (error) {
    if (error.name !== 'InputError') throw error;
    seen.error = error.message;
  }
  return seen;
}

const fraction = ({ below }) => (below(1000) / 1000).toFixed(1 + below(3));
const CELLS = {
  fraction,
  comma: (random) => fraction(random).replace('.', ','),
  whole: ({ below }) => String(below(4)),
  counting: (_, row) => String(row + 1),
  scattered: (_, row) => String((row * 37) % 211),
  boolean: ({ pick }) => pick(['true', 'FALSE']),
  name: (_, row) => `é${row}.php`,
  word: ({ pick }) => pick(['red', 'Green', 'blue', '=1', 'a\nb']),
  typed: ({ pick }) => pick(['1.10', '007', '+44', '5%', '1e3', '-0.0', '0.00000010']),
  empty: () => '',
};
const ODD_CELLS = ['', '', 'NA', '-999', '?', 'inf', 'oops', 'true', '3', 'a=3', '1,5'];
const OTHER_NAMES = ['id', 'id', 'index', 'key', 'file', 'file_x', 'label', 'score', '', '7'];

/** Columns may change their habits half-way, so that no batch shows what the file is like. */
function drawFile(random) {
  const { below, chance, pick } = random;
  const rows = 20 + below(chance(0.4) ? 160 : 20);
  const anyKind = Object.keys(CELLS);
  const numbers = [chance(0.2) ? 'comma' : 'fraction', 'fraction', 'whole'];
  const names = ['a', 'b', ...Array.from({ length: below(4) }, () => pick(OTHER_NAMES))];
  if (chance(0.5)) names.unshift(pick(OTHER_NAMES));
  const columns = names.map((name) => {
    const kinds = /^[ab]$/.test(name) && chance(0.85) ? numbers : anyKind;
    const [first, later, turn] = [pick(kinds), pick(kinds), below(3 * rows)];
    const [odd, oddShare] = [pick(ODD_CELLS), pick([0, 0, 0.02, 0.1, 0.6])];
    return Array.from({ length: rows }, (_, row) =>
      chance(oddShare) ? odd : CELLS[row < turn ? first : later](random, row),
    );
  });
  const body = columns[0].map((_, row) => columns.map((cells) => cells[row]));
  for (const label of pick([
    [],
    [],
    ['Total'],
    ['Total', 'Mean'],
    ['Median', 'Max'],
    [undefined],
  ])) {
    const figures = columns.map((cells) => {
      const sorted = cells
        .map(Number.parseFloat)
        .filter(Number.isFinite)
        .toSorted((x, y) => x - y);
      const total = sorted.reduce((sum, value) => sum + value, 0);
      const others = { Mean: total / sorted.length, Median: sorted[(sorted.length - 1) >> 1] };
      return sorted.length === 0 ? '' : String({ ...others, Max: sorted.at(-1) }[label] ?? total);
    });
    body.push([label ?? figures[0], ...figures.slice(1)]);
  }
  return Buffer.from(
    pick([asCsv, asCsv, asJsonLines])(names, body, random),
    pick(['utf8', 'latin1']),
  );
}

function asCsv(names, body, { chance, pick }) {
  const delimiter = pick([',', ';', '\t']);
  const quoted = (cell) => (cell.includes(delimiter) || cell.includes('\n') ? `"${cell}"` : cell);
  const lines = [...(chance(0.8) ? [names] : []), ...body].map((cells) => {
    const before = chance(0.02) ? pick(['\n', '# a remark\n']) : '';
    return before + cells.map(quoted).join(delimiter) + (chance(0.002) ? `${delimiter}1` : '');
  });
  return lines.join(pick(['\n', '\r\n']));
}

function asJsonLines(names, body, { chance, below }) {
  const value = (cell) => (cell === String(Number(cell)) ? Number(cell) : cell);
  const [asLists, late] = [chance(0.2), below(body.length)];
  const lines = body.map((cells, row) => {
    const fields = cells.map((cell, at) => [names[at], value(cell)]).filter(([, it]) => it !== '');
    if (row >= late && chance(0.5)) fields.push(['late', { text: '\ud83d', list: [row] }]);
    const line = JSON.stringify(asLists ? cells.map(value) : Object.fromEntries(fields));
    return chance(0.002) ? line.slice(0, -1) : line;
  });
  return lines.join('\n');
}

const CATEGORY = {
  category: true,
  scaling: { from: [0], to: [0.5] },
  codes: { from: [0, 1], to: [0.2, 0.9] },
};
const CURVE = { scaling: { from: [0, 1], to: [0, 1] } };
const MODELS = [
  modelOf(['a', 'b']),
  modelOf(['x1', 'x2']),
  modelOf(['a', 'b'], { target: 'label', threshold: 0.5, calibration: { slope: 2, intercept: 0 } }),
  modelOf(['a', 'b'], { na: ['?'], reading: [{ column: 'b', na: ['-999'] }] }),
  modelOf(['a', 'b'], {
    preparation: { missing: 'error', scale: 'curve', inputs: [CURVE, CATEGORY] },
    reading: [{ column: 'b', words: ['red', '1'] }],
  }),
];

describe('a table in batches', () => {
  test('gives the same outputs, notices and errors as in memory, for any size of batch', async () => {
    const all = [];
    for (let seed = 0; seed < 400; seed++) {
      const random = seeded(seed);
      const { below, chance, pick } = random;
      const [file, model] = [drawFile(random), pick(MODELS)];
      const options = {
        explain: chance(0.3),
        missing: pick([undefined, 'drop', 'zero', 'mean', 'mean']),
        na: pick([undefined, ['-999', '?'], ['a=3'], ['oops', 'inf', 'true']]),
      };
      const whole = await outcome(file, {}, model, options);
      for (const batchRows of [1 + below(3), 4 + below(30)]) {
        const source = chunked(chance(0.1) ? gzipSync(file) : file, [1 + below(2000)]);
        const batched = await outcome(source, { scratch: scratchOf(batchRows) }, model, options);
        expect(batched, `seed ${seed}, ${batchRows} rows a batch`).toEqual(whole);
      }
      all.push(whole);
    }
    // The files have to reach each decision that takes all rows.
    expect(all.filter(({ csv }) => csv).length).toBeGreaterThan(all.length / 3);
    const told = JSON.stringify(all);
    for (const sign of [
      'which starts with',
      'are the sums of those above',
      "this file's was used",
      'No score for',
      'may not match',
      'taken in order',
      'Windows-1252',
      'training never saw',
      'marks nothing',
      'index identifier',
      'late.list.1',
      'is not a finite number',
      'is damaged',
    ]) {
      expect(told.includes(sign), sign).toBe(true);
    }
  });

  const folder = new URL('../fixtures/tables/', import.meta.url);
  // Two of them unpack to as many rows as a table may have.
  const files = readdirSync(folder, { recursive: true }).filter(
    (name) => /\.(?:parquet|xlsx)$/.test(name) && !/(?:most|many)-rows/.test(name),
  );
  test.each(files)('holds the same cells of %s', async (name) => {
    const bytes = readFileSync(new URL(name, folder));
    const cellsOf = async (scratch) => {
      const table = await read(bytes, { scratch }).catch((error) => error.message);
      if (typeof table === 'string') return table;
      const { columns, places, ...rest } = table;
      const carried = [...predictionsToJson({ scores: places, carried: columns })].join('');
      return { ...rest, carried, columns: columns.map((it) => [it.name, it.kind, it.unit]) };
    };
    const whole = await cellsOf();
    const rows = whole.rows ?? 1;
    for (const batchRows of [Math.ceil(rows / 40), Math.ceil(rows / 3), rows]) {
      expect(await cellsOf(scratchOf(batchRows))).toEqual(whole);
    }
  });

  test('has no more rows at hand than a batch, and refuses a use that needs them all', async () => {
    const { columns } = await read('a,b\n1,2\n3,4\n5,6\n', { scratch: scratchOf(2) });
    const { values } = columns[1];
    expect(batchingOf(values).starts).toEqual([0, 2, 3]);
    expect(Array.from(batchesOf(values), ([batch]) => [...batch])).toEqual([[2, 4], [6]]);
    expect(() => values.slice()).toThrow('held in batches');
  });

  test('finds a number that stands twice, with room for only a few', () => {
    for (let seed = 0; seed < 200; seed++) {
      const { below, chance } = seeded(seed);
      const numbers = Float64Array.from({ length: 40 }, () => (chance(0.1) ? NaN : below(1000)));
      const pile = new Pile(scratchOf());
      for (const batch of [0, 1]) pile.set(batch, numbers.subarray(20 * batch, 20 * batch + 20));
      const present = numbers.filter(Number.isFinite);
      expect(allDiffer(pile.finish([0, 20, 40]), 2 + below(10))).toBe(
        new Set(present).size === present.length,
      );
    }
  });
});
