import { Command, Option } from 'commander';
import {
  type Missing,
  predictionsToCsv,
  predictionsToJson,
  predictionsToRun,
  predictTable,
} from 'wowa-gpu';
import {
  addFileFlags,
  addKeyFlag,
  addMissingFlag,
  addSources,
  type FileFlags,
  loadTables,
  pathsOf,
} from '../flags/data.js';
import { checkOutput, readModelFile, writeOutput } from '../io/files.js';
import { scratchFor } from '../io/scratch.js';
import { notice, printJsonPieces, printPieces } from '../io/terminal.js';

interface Flags extends FileFlags {
  missing?: Missing;
  na?: string[];
  key?: string[];
  query?: string;
  explain?: boolean;
  run?: string;
  out?: string;
  json?: boolean;
}

export function predictCommand(): Command {
  const command = new Command('predict')
    .description('score each row of a table, as CSV')
    .argument('<model>', 'a model file, or a PHP solution');
  addSources(command)
    .option('--query <column>', "the column of queries (default: the model's)")
    .option('--explain', "add a base and each input's part, which add up to the score")
    .addOption(
      new Option('--run <tag>', 'from TREC runs, write a run with this tag, and no CSV').conflicts(
        'explain',
      ),
    )
    .option('-o, --out <file>', 'save the CSV to this file (default: print it)')
    .option('--json', 'print one JSON object');
  return addFileFlags(addMissingFlag(addKeyFlag(command), "the model's")).action(run);
}

async function run(modelPath: string, sources: string[], flags: Flags): Promise<void> {
  checkOutput(flags.out, [modelPath, ...pathsOf(sources)]);
  const model = await readModelFile(modelPath);
  const [table, { missing, na, query, explain, run: tag, out, json }] = await loadTables(
    sources,
    flags,
    scratchFor(model, flags),
  );
  const predictions = await predictTable(model, table, {
    missing,
    na,
    query,
    explain,
    onNotice: notice,
  });
  const asRun =
    tag !== undefined || (predictions.ranked && !explain && /\.(?:run|trec)$/i.test(out ?? ''));
  const pieces = asRun ? predictionsToRun(predictions, tag) : predictionsToCsv(predictions);
  if (out !== undefined) await writeOutput(out, pieces);
  if (json) await printJsonPieces(predictionsToJson(predictions));
  else if (out === undefined) await printPieces(pieces);
}
