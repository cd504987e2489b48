#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError } from 'wowa-gpu';
import { version } from '../../package.json';
import { compareCommand } from './commands/compare.js';
import { devicesCommand } from './commands/devices.js';
import { evaluateCommand } from './commands/evaluate.js';
import { exportCommand } from './commands/export.js';
import { monitorCommand } from './commands/monitor.js';
import { optimiseCommand } from './commands/optimise.js';
import { predictCommand } from './commands/predict.js';
import { trainCommand } from './commands/train.js';
import { uiCommand } from './commands/ui.js';
import { workerCommand } from './commands/worker.js';
import { addExamples } from './examples.js';
import { shortenHelp } from './help.js';
import {
  forStandardError,
  messageOf,
  nameFlagsOf,
  printText,
  surviveClosedPipes,
  warn,
} from './io/terminal.js';

const BAD_INPUT = 2;
const FAILURE = 1;

const program = new Command('wowa')
  .description('Learn how several scores should merge into one.')
  .version(version)
  .exitOverride()
  .configureOutput({ writeOut: printText, outputError })
  .hook('preAction', (_, command) => nameFlagsOf(command));

for (const command of [
  trainCommand(),
  predictCommand(),
  evaluateCommand(),
  monitorCommand(),
  exportCommand(),
  compareCommand(),
  optimiseCommand(),
  devicesCommand(),
  uiCommand(),
  workerCommand(),
]) {
  command.copyInheritedSettings(program);
  command.showHelpAfterError(`For its usage, run: wowa ${command.name()} --help`);
  program.addCommand(addExamples(shortenHelp(command)));
}
addExamples(program);

surviveClosedPipes();
try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = report(error);
}

function outputError(text: string, write: (text: string) => void): void {
  const hint = text.includes('missing required argument') ? swallowedArgument() : '';
  write(`${text}${hint}`.split('\n').map(forStandardError).join('\n'));
}

/** A flag whose value is optional takes the file's name, if that comes next. */
function swallowedArgument(): string {
  for (const command of program.commands) {
    const flag = command.options.find(
      (option) =>
        option.optional && (command.getOptionValue(option.attributeName()) ?? true) !== true,
    );
    if (flag) return `${flag.long} took the next word as its value. Put the file before it.\n`;
  }
  return '';
}

function report(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  warn(`error: ${messageOf(error)}`);
  if (process.env.WOWA_DEBUG) console.error(error);
  return error instanceof InputError ? BAD_INPUT : FAILURE;
}
