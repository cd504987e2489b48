import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { launchChromium, openWatched, serveFolder } from '../support/chromium.js';
import { aucByPairs } from '../support/definitions.js';

const { name, version, exports, devDependencies } = JSON.parse(
  readFileSync('package.json', 'utf8'),
);
const folder = mkdtempSync(join(tmpdir(), 'wowa-package-'));
const tarball = join(folder, `${name}-${version}.tgz`);
const example = join(folder, 'node_modules', name, 'examples/spam.csv');
const entryPoints = Object.keys(exports)
  .filter((path) => path !== './package.json')
  .map((path) => name + path.slice(1));

const tool = (command) => resolve('node_modules/.bin', command);

/** Runs a command in the consumer's folder. One that does not exit by itself runs out of time. */
function run(command, args, options = {}) {
  const result = spawnSync(command, args, {
    cwd: folder,
    encoding: 'utf8',
    timeout: 90_000,
    ...options,
  });
  const failure = result.error?.message ?? result.signal ?? `exit code ${result.status}`;
  const report = `${command} ${args.join(' ')}: ${failure}\n${result.stdout}${result.stderr}`;
  if (result.error || result.status !== 0) throw new Error(report);
  return result.stdout;
}

const wowa = (...args) => run(join(folder, 'node_modules/.bin/wowa'), args);

beforeAll(() => {
  cpSync('test/package/consumer', folder, { recursive: true });
  // Vitest's own NODE_ENV would make Vite's build differ from the published one.
  run('npm', ['pack', '--pack-destination', folder], {
    cwd: '.',
    env: { ...process.env, NODE_ENV: 'production' },
  });
  const nodeTypes = `@types/node@${devDependencies['@types/node']}`;
  run('npm', ['install', '--prefer-offline', tarball, nodeTypes], { timeout: 500_000 });
});

afterAll(() => rmSync(folder, { recursive: true }));

describe.each(['gpu', 'cpu'])('the installed package on the %s backend', (backend) => {
  it('trains from the command line, to beat the plain mean on its own example', () => {
    const search = ['--population', '64', '--generations', '20', '--seed', '1'];
    const result = JSON.parse(wowa('train', example, '--backend', backend, ...search, '--json'));
    const lines = readFileSync(example, 'utf8').trim().split('\n').slice(1);
    const rows = lines.map((line) => line.split(',').map(Number));
    const labels = rows.map((row) => row.pop());
    const sums = rows.map((row) => row.reduce((total, value) => total + value));
    expect(result).toMatchObject({ backend, metric: 'auc' });
    expect(result.fitness).toBeGreaterThan(aucByPairs(sums, labels));
  });

  it('trains through the import, to the weights that made the targets', () => {
    const near = (...weights) => weights.map((weight) => expect.closeTo(weight, 1));
    expect(JSON.parse(run(process.execPath, ['train.js', backend]))).toMatchObject({
      backend,
      model: { w: near(0.5, 0.3, 0.2), p: near(0.1, 0.6, 0.3) },
    });
  });
});

/** A consumer of its own, in which `npm install` has had these arguments. */
function consumerOf(...install) {
  const cwd = mkdtempSync(join(tmpdir(), 'wowa-consumer-'));
  beforeAll(() => {
    cpSync('test/package/consumer', cwd, { recursive: true });
    const env = { ...process.env, NODE_ENV: undefined };
    run('npm', ['install', '--prefer-offline', ...install], { cwd, env, timeout: 500_000 });
  });
  afterAll(() => rmSync(cwd, { recursive: true }));
  const own = (...args) => run(join(cwd, 'node_modules/.bin/wowa'), args, { cwd });
  return {
    wowa: own,
    has: (dependency) => existsSync(join(cwd, 'node_modules', dependency)),
    expectTraining(backend) {
      const near = (...weights) => weights.map((weight) => expect.closeTo(weight, 1));
      const model = { w: near(0.5, 0.3, 0.2), p: near(0.1, 0.6, 0.3) };
      const imported = run(process.execPath, ['train.js', backend], { cwd });
      expect(JSON.parse(imported)).toMatchObject({ backend, model });
      const flags = ['--backend', backend, '--generations', '2', '--json'];
      expect(JSON.parse(own('train', example, ...flags)).backend).toBe(backend);
    },
  };
}

describe('an install with --omit=optional', () => {
  const lean = consumerOf('--omit=optional', tarball);

  it('has no Dawn, and trains on the cpu backend, which it also picks by itself', () => {
    expect(lean.has('webgpu')).toBe(false);
    lean.expectTraining('cpu');
    expect(JSON.parse(lean.wowa('train', example, '--json')).backend).toBe('cpu');
  });

  it('says what the gpu backend lacks, and blames no driver', () => {
    expect(() => lean.wowa('train', example, '--backend', 'gpu')).toThrow(
      /exit code 1\n[^]*error: Dawn.* is not installed.*--include=optional/,
    );
    expect(lean.wowa('devices')).toMatch(/^(?!.*driver)Dawn.* is not installed/);
  });
});

describe('an install from a git URL', () => {
  const repository = join(folder, 'repository');

  // A copy of the working tree, so that what is not committed yet is tested too.
  beforeAll(() => {
    const listing = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
    for (const file of run('git', listing, { cwd: '.' }).split('\0').filter(existsSync)) {
      cpSync(file, join(repository, file));
    }
    const git = (...args) =>
      run('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args], {
        cwd: repository,
      });
    git('init', '--quiet');
    git('add', '--all');
    git('commit', '--quiet', '--no-gpg-sign', '--no-verify', '--message', 'All');
  });

  const built = consumerOf(`git+${pathToFileURL(repository).href}`);

  it.each(['gpu', 'cpu'])('trains on the %s backend', (backend) => {
    expect(built.has('webgpu')).toBe(true);
    built.expectTraining(backend);
  });
});

describe('a fresh Vite project with no settings', () => {
  const project = mkdtempSync(join(tmpdir(), 'wowa-vite-'));
  const vite = join(project, 'node_modules/vite');

  beforeAll(() => {
    cpSync('test/package/vite-project', project, { recursive: true });
    const packages = [tarball, `vite@${devDependencies.vite}`];
    run('npm', ['install', '--prefer-offline', ...packages], { cwd: project, timeout: 500_000 });
  });

  afterAll(() => rmSync(project, { recursive: true }));

  async function expectTraining(url) {
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const { page, faults } = await openWatched(browser, url);
    const near = (...weights) => weights.map((weight) => expect.closeTo(weight, 1));
    const model = { w: near(0.5, 0.3, 0.2), p: near(0.1, 0.6, 0.3) };
    expect(JSON.parse(await page.locator('pre').textContent())).toMatchObject([
      { backend: 'gpu', adapter: { software: true }, model },
      { backend: 'cpu', model },
    ]);
    expect(faults).toEqual([]);
  }

  it('builds a bundle without Node code, which trains on both backends', async () => {
    run(process.execPath, [join(vite, 'bin/vite.js'), 'build', '--base', './'], {
      cwd: project,
      env: { ...process.env, NODE_ENV: 'production' },
    });
    const assets = join(project, 'dist/assets');
    const bundle = readdirSync(assets).map(
      (file) => file + readFileSync(join(assets, file), 'utf8'),
    );
    const signsOfNode = /["'`]node:\w+|browser-external|worker_threads|dawn|\.node["'`]/gi;
    expect(bundle.join('\n').match(signsOfNode)).toBeNull();
    const host = await serveFolder(join(project, 'dist'));
    onTestFinished(() => host.close());
    await expectTraining(host.url);
  });

  it('trains on both backends under the development server', async () => {
    const { createServer } = await import(pathToFileURL(join(vite, 'dist/node/index.js')).href);
    const server = await createServer({ root: project, server: { host: '127.0.0.1', port: 0 } });
    onTestFinished(() => server.close());
    await expectTraining((await server.listen()).resolvedUrls.local[0]);
  });
});

describe('the packed package', () => {
  it('serves its app with wowa ui', async () => {
    const server = spawn(join(folder, 'node_modules/.bin/wowa'), ['ui'], { cwd: tmpdir() });
    onTestFinished(() => void server.kill());
    const [url] = await once(createInterface(server.stdout), 'line');
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const { page, faults } = await openWatched(browser, url);
    // The last thing that the page shows as it starts, and the work of its worker.
    await page.getByText('1,896 of 6,046 rows are positive').waitFor();
    expect(faults).toEqual([]);
  });

  it('starts a worker thread that works', () => {
    expect(JSON.parse(run(process.execPath, ['threads.js']))).toEqual({
      generationsWithWorker: 50,
      notices: [],
    });
  });

  it.each(entryPoints)('loads %s without the development dependencies', (entry) => {
    const count = `console.log(Object.keys(await import('${entry}')).length)`;
    expect(Number(run(process.execPath, ['--input-type=module', '-e', count]))).toBeGreaterThan(0);
  });

  it.each([
    { module: 'NodeNext', moduleResolution: 'NodeNext', lib: ['ES2022'], types: ['node'] },
    { module: 'ESNext', moduleResolution: 'Bundler', lib: ['ES2022', 'DOM'], types: [] },
  ])('type-checks for a strict consumer under $moduleResolution', (environment) => {
    const compilerOptions = {
      ...environment,
      target: 'ES2022',
      strict: true,
      skipLibCheck: false,
      noEmit: true,
    };
    const imports = entryPoints.map((entry, at) => `export * as entry${at} from '${entry}';\n`);
    writeFileSync(join(folder, 'entries.ts'), imports.join(''));
    writeFileSync(
      join(folder, 'tsconfig.json'),
      JSON.stringify({ compilerOptions, files: ['entries.ts', 'usage.ts'] }),
    );
    expect(run(tool('tsc'), [])).toBe('');
  });

  it('installs no Redis client, and says what a cluster needs', () => {
    expect(() => wowa('worker', '--redis', 'unread')).toThrow(
      /exit code 1\n.*npm install bullmq@6 ioredis@6/,
    );
  });

  it('passes publint', () => {
    expect(() => run(tool('publint'), ['run', tarball, '--strict'])).not.toThrow();
  });

  it('passes Are the Types Wrong', () => {
    expect(() => run(tool('attw'), [tarball, '--profile', 'esm-only'])).not.toThrow();
  });
});
