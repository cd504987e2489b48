import { Command } from 'commander';
import { type Devices, listDevices } from 'wowa-gpu';
import { adapterName, align, count, indent } from '../summaries/layout.js';
import { print, printJson } from '../io/terminal.js';
import { wrap } from '../io/width.js';

export function devicesCommand(): Command {
  return new Command('devices')
    .description('list the WebGPU adapters and their limits, or say how to get one')
    .option('--json', 'print one JSON object')
    .action(run);
}

async function run({ json }: { json?: boolean }): Promise<void> {
  const devices = await listDevices();
  if (json) printJson(devices);
  else
    print(devices.help ? wrap(devices.help, process.stdout) : devices.adapters.flatMap(describe));
}

function describe(device: Devices['adapters'][number]): string[] {
  const limits = Object.entries(device.limits).map(([name, value]) => [name, count(value)]);
  return [adapterName(device), ...indent(align(limits, '<>'))];
}
