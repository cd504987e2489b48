// Writes the two result lists and the judgments of examples/fusion. All of it is simulated.
import { mkdirSync, writeFileSync } from 'node:fs';

const FOLDER = 'examples/fusion';
const QUERIES = 60;
const DOCUMENTS = 60;
const DEPTH = 20;

let state = 1;

/** Park and Miller's generator, so that the files can be written again. */
function random() {
  state = (state * 48_271) % 2_147_483_647;
  return state / 2_147_483_647;
}

function normal() {
  return Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
}

/** Each run sees a document's worth through noise of its own, at a level that differs between queries. */
const RUNS = {
  keyword: {
    noise: 1.4,
    scoreOf: (seen, level) => ((4 + 20 * level) * Math.exp(seen / 6)).toFixed(3),
  },
  vector: { noise: 0.7, scoreOf: (seen, level) => (0.45 + 0.25 * level + seen / 20).toFixed(4) },
};

const files = { 'keyword.run': [], 'vector.run': [], 'judgments.txt': [] };
for (let number = 1; number <= QUERIES; number++) {
  const query = `q${number}`;
  const documents = Array.from({ length: DOCUMENTS }, (_, at) => ({
    id: `d${number * DOCUMENTS + at}`,
    worth: normal(),
  }));
  for (const { id, worth } of documents) {
    const grade = Math.min(Math.floor(2 * worth - 1), 3);
    if (grade > 0) files['judgments.txt'].push(`${query} 0 ${id} ${grade}`);
  }
  for (const [name, { noise, scoreOf }] of Object.entries(RUNS)) {
    const level = random();
    const found = documents.map(({ id, worth }) => ({ id, seen: worth + noise * normal() }));
    const best = found.sort((a, b) => b.seen - a.seen).slice(0, DEPTH);
    files[`${name}.run`].push(
      ...best.map(
        ({ id, seen }, at) => `${query} Q0 ${id} ${at + 1} ${scoreOf(seen, level)} ${name}`,
      ),
    );
  }
}

mkdirSync(FOLDER, { recursive: true });
for (const [name, lines] of Object.entries(files))
  writeFileSync(`${FOLDER}/${name}`, `${lines.join('\n')}\n`);
