import type { Command } from 'commander';

const EXAMPLES: Record<string, string[] | undefined> = {
  wowa: [
    'train scores.csv --folds 5 --out model.json',
    'evaluate model.json test.csv',
    'predict model.json new.csv --out scored.csv',
  ],
  train: [
    'train scores.csv --folds 5 --out model.json',
    'train cases.xlsx --target verdict --positive fraud --scale rank --invert',
    'train scores.csv --model rules',
  ],
  predict: ['predict model.json new.csv --out scored.csv'],
  evaluate: ['evaluate model.json test.csv --false-positive-rate 0.01'],
  monitor: ['monitor model.json today.csv --report today.html'],
  export: ['export model.json --out solution.ser'],
  compare: [
    'compare',
    'compare scores.csv --population 100000',
    'compare fitness.wgsl --twin fitness.mjs --genes 8 --min 0 --max 1',
  ],
  optimise: [
    'optimise fitness.wgsl --genes 8 --min 0 --max 1',
    'optimise tour.wgsl --genome permutation --genes 52 --data cities=xy.csv',
  ],
  worker: ['worker --redis redis://HOST:6379'],
};

/** Ends the command's help with its examples, if it has any. */
export function addExamples(command: Command): Command {
  const lines = EXAMPLES[command.name()]?.map((words) => `  wowa ${words}`);
  if (!lines) return command;
  const title = lines.length > 1 ? 'Examples' : 'Example';
  return command.addHelpText('after', `\n${title}:\n${lines.join('\n')}`);
}
