// A command with many flags has a short --help, which explains a few and names the rest.
import { type Command, Help, type Option } from 'commander';

/** The flags that most people need, in the order in which --help explains them. */
const LEADING_FLAGS: Record<string, string[] | undefined> = {
  train: [
    '--auto',
    '--flexible',
    '--target',
    '--positive',
    '--ignore',
    '--metric',
    '--folds',
    '--out',
    '--report',
    '--seed',
    '--json',
  ],
};

/** Shortens the command's --help, if it has leading flags, and gives it --help-all. */
export function shortenHelp(command: Command): Command {
  const leading = LEADING_FLAGS[command.name()];
  if (!leading) return command;
  const explained = leading.flatMap((flag) => command.options.filter(({ long }) => long === flag));
  const named = command.options.filter((option) => !explained.includes(option));
  return command
    .configureHelp({
      visibleOptions: () => explained,
      groupItems: (_all, shown) => new Map([['Most runs need only these:', shown]]),
      formatHelp(this: Help, shown, helper) {
        return `${Help.prototype.formatHelp.call(this, shown, helper)}\n${listByGroup(named, helper)}`;
      },
    })
    .optionsGroup('Options:')
    .option('--help-all', 'explain every flag')
    .on('option:help-all', () => command.configureHelp({}).help());
}

function listByGroup(options: readonly Option[], helper: Help): string {
  const groups = new Map<string, string[]>();
  for (const { helpGroupHeading = '', flags, long = flags } of options) {
    const title = helpGroupHeading.replace(/( \(.*)?:$/, '');
    groups.set(title, [...(groups.get(title) ?? []), long]);
  }
  const width = Math.max(...[...groups.keys()].map(({ length }) => length));
  const lines = [...groups].map(([title, flags]) =>
    helper.formatItem(title, width, flags.join(' '), helper),
  );
  return `More flags, which --help-all explains:\n${lines.join('\n')}\n`;
}
