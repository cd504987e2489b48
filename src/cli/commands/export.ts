import { Command } from 'commander';
import { exportToPhp } from 'wowa-gpu';
import { checkOutput, readModelFile, writeOutput } from '../io/files.js';
import { notice, printJson, printPieces } from '../io/terminal.js';

/** A larger shift of the scores is worth a word. */
const NOTABLE_SHIFT = 1e-4;

export function exportCommand(): Command {
  return new Command('export')
    .description("write a model's weights as a solution for the PHP package wowa-training")
    .argument('<model>', 'a model file')
    .option('-o, --out <file>', 'save the solution to this file (default: print it)')
    .option('--json', 'print the weights as one JSON object')
    .action(run);
}

async function run(path: string, { out, json }: { out?: string; json?: boolean }): Promise<void> {
  checkOutput(out, [path]);
  const model = await readModelFile(path);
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
