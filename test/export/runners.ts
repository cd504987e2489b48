// Each runner takes exported code and rows, and gives for each row what the code says of it:
// { score, probability, flagged }, with null for no value, or { error }.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import Papa from 'papaparse';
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

const script =
  (language, ending, command, ...flags) =>
  (model, rows) => {
    const [driver, code] = [path(`driver.${ending}`), path(`model.${ending}`)];
    writeFileSync(driver, DRIVERS[language]);
    writeFileSync(code, exportCode(model, language));
    return JSON.parse(run(command, [...flags, driver, code], JSON.stringify(rows)));
  };

const enclosed = (text, mark) => mark + text.replaceAll(mark, mark + mark) + mark;

/** By an exact product, since SQLite can misread the last bit of a decimal. */
function sqliteNumber(value) {
  let exponent = 0;
  while (!Number.isInteger(value * 2 ** -exponent)) exponent--;
  while (Math.abs(value * 2 ** -exponent) > 2 ** 53) exponent++;
  return `ieee754(${value * 2 ** -exponent}, ${exponent})`;
}

/** A column that holds any text is of the type TEXT. */
function tableOf(columns, rows, number) {
  const isText = columns.map((name) => rows.some((row) => typeof row[name] === 'string'));
  const head = columns.map(
    (name, at) => `${enclosed(name, '"')} ${isText[at] ? 'TEXT' : 'DOUBLE PRECISION'}`,
  );
  const cell = (value, at) =>
    value === null ? 'NULL' : isText[at] ? enclosed(String(value), "'") : number(value);
  const values = rows.map(
    (row, id) => `(${id}, ${columns.map((name, at) => cell(row[name], at))})`,
  );
  return `CREATE TEMPORARY TABLE data (row_id INTEGER, ${head}); INSERT INTO data VALUES ${values};\n`;
}

function resultsOf(names, records) {
  if (names.at(-1) !== 'score') throw new Error(`The last column is ${names.at(-1)}.`);
  const added = names.includes('wowa_merged') ? names.indexOf('wowa_merged') + 1 : names.length - 1;
  return records
    .toSorted((a, b) => a[0] - b[0])
    .map((record) => Object.fromEntries(names.map((name, at) => [name, record[at]]).slice(added)));
}

export const RUNNERS = {
  JavaScript: script('js', 'mjs', process.execPath),
  Python: script('python', 'py', 'python3', '-I', '-W', 'error'),
  PHP: script('php', 'php', 'php', '-n'),
  SQLite(model, rows) {
    const sql = tableOf(model.columns, rows, sqliteNumber) + exportCode(model, 'sql');
    const json = run('sqlite3', ['-bail', '-json', ':memory:'], sql);
    // A name can come twice, which JSON.parse would hide.
    const records = json
      .trim()
      .split('\n')
      .map((line) => line.match(/"(?:[^"\\]|\\.)*"|[^[\]{}:,\s]+/g).map((it) => JSON.parse(it)));
    const every = (first) => (record) => record.filter((_, at) => at % 2 === first);
    return resultsOf(every(0)(records[0]), records.map(every(1)));
  },
  async PostgreSQL(model, rows) {
    const sql = tableOf(model.columns, rows, String) + exportCode(model, 'sql');
    const csv = run('psql', ['--no-psqlrc', '--quiet', '--csv', '--set=ON_ERROR_STOP=1'], sql);
    const [names, ...records] = Papa.parse(csv.trimEnd(), { delimiter: ',', newline: '\n' }).data;
    return resultsOf(
      names,
      records.map((record) => record.map((cell) => (cell === '' ? null : Number(cell)))),
    );
  },
};
