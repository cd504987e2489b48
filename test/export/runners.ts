// Each runner takes exported code and rows, and gives for each row what the code says of it:
// { score, probability, flagged }, with null for no value, or { error }.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import Papa from 'papaparse';
import { expect } from 'vitest';
import { exportCode } from 'wowa-gpu';
import { workspace } from '../support/runs.js';

const { path } = workspace();
const run = (command, args, input) =>
  execFileSync(command, args, { input, encoding: 'utf8', maxBuffer: 1 << 28, stdio: 'pipe' });

const DRIVERS = {
  js: `import { readFileSync } from 'node:fs';
const model = await import(process.argv[2]);
const results = JSON.parse(readFileSync(0)).map((row) => {
  try {
    return { score: model.score(row), probability: model.probability?.(row), flagged: model.flagged?.(row) };
  } catch (error) {
    return { error: error.message };
  }
});
console.log(JSON.stringify(results));`,
  python: `import json, runpy, sys
model = runpy.run_path(sys.argv[1])
def result(row):
    try:
        values = {name: model[name](row) for name in ("score", "probability", "flagged") if name in model}
    except ValueError as error:
        return {"error": str(error)}
    return {name: value if value == value else None for name, value in values.items()}
print(json.dumps([result(row) for row in json.loads(sys.stdin.buffer.read())]))`,
  php: `<?php
set_error_handler(fn ($level, $message) => throw new ErrorException($message));
require $argv[1];
echo json_encode(array_map(function ($row) {
    try {
        $values = [];
        foreach (array_filter(['score', 'probability', 'flagged'], 'function_exists') as $name) {
            $value = $name($row);
            $values[$name] = is_float($value) && is_nan($value) ? null : $value;
        }
        return $values;
    } catch (InvalidArgumentException $error) {
        return ['error' => $error->getMessage()];
    }
}, json_decode(file_get_contents('php://stdin'), true)));`,
};

/** They give `fuse` the candidates of each query in turn. */
const FUSING = {
  js: `import { readFileSync } from 'node:fs';
const { fuse } = await import(process.argv[2]);
console.log(JSON.stringify(JSON.parse(readFileSync(0)).map((list) => fuse(list))));`,
  python: `import json, runpy, sys
fuse = runpy.run_path(sys.argv[1])["fuse"]
print(json.dumps([[it if it == it else None for it in fuse(each)] for each in json.loads(sys.stdin.buffer.read())]))`,
  php: `<?php
set_error_handler(fn ($level, $message) => throw new ErrorException($message));
require $argv[1];
$fused = fn ($list) => array_map(fn ($score) => is_nan($score) ? null : $score, fuse($list));
echo json_encode(array_map($fused, json_decode(file_get_contents('php://stdin'), true)));`,
};

const script =
  (language, ending, command, ...flags) =>
  (model, rows) => {
    const [driver, code] = [path(`driver.${ending}`), path(`model.${ending}`)];
    const { queryColumn } = model;
    writeFileSync(driver, (queryColumn ? FUSING : DRIVERS)[language]);
    writeFileSync(code, exportCode(model, language));
    const call = (input) =>
      JSON.parse(run(command, [...flags, driver, code], JSON.stringify(input)));
    if (!queryColumn) return call(rows);
    const queries = [...new Set(rows.map((row) => row[queryColumn]))];
    const fused = call([...queries.map((it) => rows.filter((row) => row[queryColumn] === it)), []]);
    expect(fused.pop()).toEqual([]);
    return rows.map((row) => ({ score: fused[queries.indexOf(row[queryColumn])].shift() }));
  };

const enclosed = (text, mark) => mark + text.replaceAll(mark, mark + mark) + mark;

/** By its bits, since SQLite can misread the last bit of a decimal. */
function sqliteNumber(value) {
  const bytes = Buffer.alloc(8);
  bytes.writeDoubleBE(value);
  return `ieee754_from_blob(x'${bytes.toString('hex')}')`;
}

/** A column that holds any text is of the type TEXT. */
function tableOf(rows, number) {
  const columns = Object.keys(rows[0]);
  const isText = columns.map((name) => rows.some((row) => typeof row[name] === 'string'));
  const head = columns.map(
    (name, at) => `${enclosed(name, '"')} ${isText[at] ? 'TEXT' : 'DOUBLE PRECISION'}`,
  );
  const cell = (value, at) =>
    value === null ? 'NULL' : isText[at] ? enclosed(String(value), "'") : number(value);
  const values = rows.map(
    (row, id) => `(${id}, ${columns.map((name, at) => cell(row[name], at)).join()})`,
  );
  return `CREATE TEMPORARY TABLE data (row_id INTEGER, ${head.join()}); INSERT INTO data VALUES ${values.join()};\n`;
}

/** Each runs a script whose last statement is a query, and gives its names and then its records. */
const DATABASES = {
  async SQLite(sql) {
    const json = run('sqlite3', ['-bail', '-json', ':memory:'], sql);
    // A name can come twice, which JSON.parse would hide.
    const records = json
      .trim()
      .split('\n')
      .map((line) => line.match(/"(?:[^"\\]|\\.)*"|[^[\]{}:,\s]+/g).map((it) => JSON.parse(it)));
    const every = (first) => (record) => record.filter((_, at) => at % 2 === first);
    return [every(0)(records[0]), ...records.map(every(1))];
  },
  async PostgreSQL(sql) {
    const csv = run('psql', ['--no-psqlrc', '--quiet', '--csv', '--set=ON_ERROR_STOP=1'], sql);
    const [names, ...records] = Papa.parse(csv.trimEnd(), { delimiter: ',', newline: '\n' }).data;
    return [names, ...records.map((all) => all.map((cell) => (cell === '' ? null : Number(cell))))];
  },
  async DuckDB(sql) {
    const database = await DuckDBInstance.create();
    const connection = await database.connect();
    try {
      const result = await connection.runAndReadAll(sql);
      return [result.columnNames(), ...result.getRows()];
    } finally {
      connection.closeSync();
      database.closeSync();
    }
  },
};

/** The query's own columns, in the order of the table's first column. */
export async function queried(database, setup, model) {
  const [names, ...records] = await DATABASES[database](setup + exportCode(model, 'sql'));
  const own = [model.calibration && 'probability', model.threshold !== undefined && 'flagged']
    .filter(Boolean)
    .concat('score');
  expect(names.slice(-own.length)).toEqual(own);
  return records
    .toSorted((a, b) => a[0] - b[0])
    .map((all) => Object.fromEntries(own.map((name, at) => [name, all.at(at - own.length)])));
}

const query = (database, number) => (model, rows) =>
  queried(database, tableOf(rows, number), model);

export const RUNNERS = {
  JavaScript: script('js', 'mjs', process.execPath),
  Python: script('python', 'py', 'python3', '-I', '-W', 'error'),
  PHP: script('php', 'php', 'php', '-n', '-d', 'display_errors=stderr'),
  SQLite: query('SQLite', sqliteNumber),
  PostgreSQL: query('PostgreSQL', String),
  DuckDB: query('DuckDB', (value) => value.toExponential()),
};

/** What a program prints as JSON, given the export as `model`. Debian's own Python has its pandas. */
export function withPandas(model, program) {
  writeFileSync(path('model.py'), exportCode(model, 'python'));
  const flags = ['-E', '-B', '-W', 'error::RuntimeWarning', '-c'];
  const start = `import json, sys, numpy, pandas\nsys.path.append(sys.argv[1])\nimport model\n`;
  return JSON.parse(
    run('/usr/bin/python3', [...flags, start + program, dirname(path('model.py'))]),
  );
}
