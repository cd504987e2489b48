// Compares the public surface of the build with the reports in api/. With --update, rewrites them.
// Whatever is in them has to keep working, so a change to them deserves a second look.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const update = process.argv.includes('--update');
const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
mkdirSync('api', { recursive: true });

const results = Object.entries(exports)
  .filter(([, target]) => target.types)
  .map(([entry, { types }]) => checkEntryPoint(entry === '.' ? 'index' : entry.slice(2), types));

if (![...results, checkCommandLine()].every(Boolean)) {
  console.error(
    'The public surface lacks a doc comment, or differs from api/. ' +
      'If a change is meant, run: npm run api -- --update',
  );
  process.exit(1);
}

function checkEntryPoint(name, types) {
  const config = ExtractorConfig.prepare({
    packageJsonFullPath: resolve('package.json'),
    configObject: {
      projectFolder: resolve('.'),
      mainEntryPointFilePath: types,
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          compilerOptions: { target: 'ES2023', module: 'NodeNext', types: ['node'], strict: true },
          files: [types],
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: 'api',
        reportTempFolder: 'build/api',
        // A type that has no exported name still shapes what users may pass.
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: { default: { logLevel: 'none' } } },
    },
  });
  const { succeeded } = Extractor.invoke(config, { localBuild: update });
  // An export, or a member of any type that users can reach.
  const report = readFileSync(`build/api/${name}.api.md`, 'utf8');
  const bare = report.match(/(?<=\(undocumented\)\n)(export| ).*/g) ?? [];
  for (const line of bare) console.error(`${name}: no doc comment on ${line.trim()}`);
  return succeeded && bare.length === 0;
}

function checkCommandLine() {
  const wowa = (...words) =>
    execFileSync(process.execPath, ['dist/cli.js', ...words], { encoding: 'utf8' });
  const help = (...words) => {
    const short = wowa(...words, '--help');
    return short.includes('--help-all') ? wowa(...words, '--help-all') : short;
  };
  const overview = help();
  const commands = /^Commands:\n((?: .*\n)+)/m.exec(overview)[1].match(/(?<=^ {2})(?!help)\w+/gm);
  const report = [overview, ...commands.map((command) => help(command))].join('\n');
  const path = 'api/command-line.txt';
  if (update) writeFileSync(path, report);
  return existsSync(path) && readFileSync(path, 'utf8') === report;
}
