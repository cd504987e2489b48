import { execFileSync, spawn } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { inspect } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { train } from 'wowa-gpu/cluster';
import { detectors } from '../../bench/synthetic.js';
import { version } from '../../package.json';
import { fleet } from '../support/cluster.js';
import { printed, sleep, until } from '../support/runs.js';

const { path, start, startRedis, startWorker, wowa, writeCsv } = fleet();
const rows = detectors({ rows: 100, inputs: 3 });
writeCsv('data.csv', rows);
const args = 'train data.csv --seed 1 --islands 2 --generations 5 --json'.split(' ');

test('without Redis, both commands fail at once and name the address', async () => {
  const server = await startRedis();
  await server.kill();
  for (const command of [args, ['worker']]) {
    const { status, stderr } = await wowa(...command, '--redis', server.url);
    expect([status, stderr]).toEqual([
      1,
      expect.stringContaining(`Cannot use Redis at ${server.url}`),
    ]);
  }
});

test('a policy that evicts keys is told once on each side', async () => {
  const { url } = await startRedis(() => ['--maxmemory-policy', 'allkeys-lru']);
  const worker = await startWorker(url);
  const run = await wowa(...args, '--folds', 2, '--redis', url);
  expect(run.status).toBe(0);
  for (const { stderr } of [run, worker]) expect(stderr.match(/eviction policy/gi)).toHaveLength(1);
});

test('there is no default address', async () => {
  for (const command of [[...args, '--redis'], ['worker']]) {
    const { status, stderr } = await wowa(...command);
    expect([status, stderr]).toEqual([2, expect.stringContaining('WOWA_REDIS_URL')]);
  }
});

test('without a worker, the run says so, and goes on when one comes', async () => {
  const { url } = await startRedis();
  const run = start([...args, '--redis', url]);
  await until(() => run.stderr.includes(`No worker is connected to ${url}`));
  await startWorker(url);
  expect(printed(await run.ended)).toEqual(printed(await wowa(...args)));
});

test('a worker on another database is no worker, and Ctrl-C ends the wait', async () => {
  const { url, client } = await startRedis();
  await startWorker(`${url}/1`);
  const run = start([...args, '--redis', url]);
  await until(() => run.stderr.includes('No worker'));
  run.kill('SIGINT');
  expect((await run.ended).status).toBe(130);
  expect(await client.keys('*')).toEqual([]);
});

test('an idle worker can be stopped in a long outage', async () => {
  const server = await startRedis();
  const worker = await startWorker(server.url);
  await until(async () => (await server.client.info('clients')).includes('blocked_clients:1'));
  await server.kill();
  // After 6 s without an answer, BullMQ starts to reconnect by itself.
  await sleep(7000);
  worker.kill('SIGINT');
  await until(() => worker.status !== undefined, 15);
  expect(worker.status).toBe(0);
});

test('a worker of another version is refused, and both sides say so', async () => {
  const { url, client } = await startRedis();
  cpSync('dist', path('old/dist'), { recursive: true });
  cpSync('package.json', path('old/package.json'));
  symlinkSync(resolve('node_modules'), path('old/node_modules'));
  for (const name of readdirSync(path('old/dist'), { recursive: true, encoding: 'utf8' })) {
    if (!name.endsWith('.js')) continue;
    const file = path(`old/dist/${name}`);
    writeFileSync(file, readFileSync(file, 'utf8').replaceAll(`"${version}"`, '"0.0.1"'));
  }
  const old = spawn(process.execPath, [path('old/dist/cli.js'), 'worker', '--redis', url]);
  onTestFinished(() => old.kill('SIGKILL'));
  let log = '';
  old.stderr.on('data', (text) => (log += text));
  await until(() => log.includes('as wowa-gpu 0.0.1'));

  const { status, stderr } = await wowa(...args, '--redis', url, '--wait-seconds', 0);
  expect(status).toBe(1);
  expect(stderr).toContain(`Workers of version "0.0.1" are refused: this is wowa-gpu ${version}`);
  expect(stderr).toContain(`error: No worker of version ${version} is connected`);
  await until(() => log.includes(`A run of version "${version}" has refused this worker`));
  expect(log).not.toContain('Fetched');
  expect(await client.keys('*')).toEqual([]);
});

test('a password and TLS work, and the password shows nowhere', async () => {
  const [key, certificate] = [path('key.pem'), path('certificate.pem')];
  const request =
    'req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', certificate], {
    stdio: 'ignore',
  });
  const { port } = await startRedis((free) => [
    ...`--port 0 --tls-port ${free} --tls-auth-clients no --requirepass hunter2/@#`.split(' '),
    '--tls-cert-file',
    certificate,
    '--tls-key-file',
    key,
  ]);
  const url = `rediss://:${encodeURIComponent('hunter2/@#')}@127.0.0.1:${port}/2`;
  const env = { NODE_EXTRA_CA_CERTS: certificate, WOWA_DEBUG: '1' };
  const worker = await startWorker(url, { env });
  const run = await start([...args, '--redis', url, '--checkpoint', 'run'], { env }).ended;
  expect(printed(run)).toEqual(printed(await wowa(...args)));

  const refusals = [
    [['--redis', url], /certificate/, {}],
    [['--redis', url.replace('hunter2', 'hunter22')], /WRONGPASS/],
    [['--redis', url.replace(/2$/, '99')], /DB index/],
    [['--redis', `rediss://:hunter2/@#@127.0.0.1:${port}`], /percent-encode/],
    [[`--rediss=${url}`], /unknown option/],
    [['--config', url], /Cannot read the config/, {}],
  ];
  const failed = [];
  for (const [flags, reason, own = env] of refusals) {
    failed.push(await start([...args, ...flags], { env: own }).ended);
    expect(failed.at(-1).stderr).toMatch(reason);
  }
  const shown = [worker, run, ...failed].map(({ stdout, stderr }) => stdout + stderr);
  expect([...shown, readFileSync(path('run'), 'latin1')].join()).not.toContain('hunter2');
});

/** The URL of a new user with these rights. */
async function userOf({ client, port }, rights) {
  await client.acl('SETUSER', 'ann', 'on', '>hunter2', ...rights.split(' '));
  return `redis://ann:hunter2@127.0.0.1:${port}`;
}

test('a user needs no keys or channels but ours, and a worker tells when it loses them', async () => {
  const server = await startRedis();
  const url = await userOf(server, '~wowa:* &wowa:* +@all');
  const worker = await startWorker(url);
  expect(printed(await wowa(...args, '--redis', url))).toEqual(printed(await wowa(...args)));
  expect(worker.stderr).not.toContain('refuses');
  await userOf(server, 'resetkeys');
  await until(() => worker.stderr.includes('refuses a command: NOPERM'));
});

test.each([
  ['keys', '&wowa:* +@all', [args, ['worker']]],
  ['channels', '~wowa:* resetchannels +@all', [['worker']]],
  ['INFO', '~wowa:* &wowa:* +@all -@dangerous', [args, ['worker']]],
  ['CLIENT', '~wowa:* &wowa:* +@all -client', [args]],
])('a user without %s is told so, and the command ends', async (_, rights, commands) => {
  const url = await userOf(await startRedis(), rights);
  for (const command of commands) {
    const run = start([...command, '--redis', url]);
    await until(() => run.status !== undefined, 30);
    expect([run.status, run.stderr]).toEqual([1, expect.stringMatching(/error: .*NOPERM/)]);
  }
});

test("the library's errors do not hold the password either", async () => {
  const { port } = await startRedis(() => ['--requirepass', 'right']);
  const url = `redis://:hunter2@127.0.0.1:${port}`;
  for (const redis of [url, new URL(url), `${url}?x`, url.replace('//:', '//')]) {
    const error = await train({ ...rows, redis }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(Error);
    expect(inspect(error, { depth: 9 })).not.toContain('hunter2');
  }
});
