import { Command } from 'commander';
import { number } from '../flags/common.js';
import { notice, print } from '../io/terminal.js';

export function uiCommand(): Command {
  return new Command('ui')
    .description('serve the browser app, to this machine only')
    .option('--port <n>', 'the port (default: a free one)', number)
    .action(run);
}

async function run({ port = 0 }: { port?: number }): Promise<void> {
  const { serveApp } = await import('../app-server.js');
  print([await serveApp(port)]);
  notice('Open that address in a browser. Ctrl-C ends the server.');
}
