import { Command, InvalidArgumentError } from 'commander';
import { exportCode, exportToPhp, type Language, type Model } from 'wowa-gpu';
import { checkOutput, readModelFile, writeOutput } from '../io/files.js';
import { notice, printJson, printPieces } from '../io/terminal.js';

const LANGUAGES: Language[] = ['js', 'python', 'sql', 'php'];
/** A larger shift of the scores is worth a word. */
const NOTABLE_SHIFT = 1e-4;

interface Flags {
  to?: Language;
  out?: string;
  json?: boolean;
}

export function exportCommand(): Command {
  return new Command('export')
    .description('write a model as JavaScript, Python, SQL or PHP')
    .argument('<model>', 'a model file')
    .option(
      '--to <language>',
      'js, python, sql or php: code with no dependencies (default: a solution for the PHP package wowa-training)',
      language,
    )
    .option('-o, --out <file>', 'save it to this file (default: print it)')
    .option('--json', 'print the code or the weights as one JSON object')
    .action(run);
}

function language(text: string): Language {
  const found = LANGUAGES.find((name) => name === text.toLowerCase());
  if (found) return found;
  throw new InvalidArgumentError(`Allowed choices are ${LANGUAGES.join(', ')}.`);
}

async function run(path: string, flags: Flags): Promise<void> {
  checkOutput(flags.out, [path]);
  const model = await readModelFile(path);
  await (flags.to ? writeCode(model, flags.to, flags) : writeSolution(model, flags));
}

async function writeCode(model: Model, language: Language, { out, json }: Flags): Promise<void> {
  const code = exportCode(model, language);
  if (out !== undefined) await writeOutput(out, code);
  if (json) return printJson({ language, code });
  if (out === undefined) await printPieces([code]);
}

async function writeSolution(model: Model, { out, json }: Flags): Promise<void> {
  const { w, p, solution, shift } = exportToPhp(model);
  if (out !== undefined) await writeOutput(out, solution);
  if (json) printJson({ w, p, columns: model.columns, shift });
  else if (out === undefined) await printPieces([solution, process.stdout.isTTY ? '\n' : '']);
  notice(`Give PHP the inputs in this order: ${model.columns.join(', ')}.`);
  if (shift > NOTABLE_SHIFT) {
    notice(
      `PHP cannot hold these weights exactly: a score can move by ${shift.toPrecision(2)} of its row's range.`,
    );
  }
}
