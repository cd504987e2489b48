import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { readCheckpoint } from 'wowa-gpu';
import { detectors } from '../../bench/synthetic.js';
import { version } from '../../package.json';
import { fleet } from '../support/cluster.js';
import { printed, sleep, until } from '../support/runs.js';

const { path, start, startRedis, startWorker, wowa, writeCsv } = fleet();
writeCsv('data.csv', detectors({ rows: 3000, inputs: 4 }));
writeFileSync(path('config.json'), JSON.stringify({ migration: { interval: 10 }, polish: false }));

const common = 'train data.csv --seed 1 --patience 0 --backend cpu --config config.json --json';
const RUNS = {
  islands: `${common} --islands 4 --population 400 --generations 200`.split(' '),
  folds: `${common} --islands 2 --population 200 --generations 100 --folds 4`.split(' '),
};
const KINDS = Object.keys(RUNS);
const expected = {};
beforeAll(async () => {
  for (const kind of KINDS) expected[kind] = printed(await wowa(...RUNS[kind]));
});

const quickLock = { flags: ['--lock-seconds', 2] };
const saving = ['--checkpoint', 'run', '--checkpoint-seconds', 0];

/** Starts a run, and returns once it is well under way: among the folds, if it has any. */
async function underWay(kind, { url }, ...flags) {
  rmSync(path('run'), { force: true });
  const run = start([...RUNS[kind], '--redis', url, ...saving, ...flags]);
  await until(async () => {
    if (!existsSync(path('run'))) return false;
    const { generation, finishedFolds } = await readCheckpoint(readFileSync(path('run')));
    return kind === 'folds' ? finishedFolds > 0 : generation >= 20;
  });
  return run;
}

/** Freezes the only worker at a moment when it holds a job that it has not answered. Gives its key. */
async function freezeInJob(worker, { client }) {
  let lock;
  await until(async () => {
    worker.kill('SIGSTOP');
    await sleep(50);
    [lock] = await client.keys('wowa:jobs-*:lock');
    const [, run, task] = /:([^:]+)-(\d+):lock$/.exec(lock) ?? [];
    const fields = lock ? await client.hkeys(`wowa:run:${run}`) : [];
    if (fields.includes(`task:${task}`) && !fields.includes(`reply:${task}`)) return true;
    worker.kill('SIGCONT');
    return false;
  });
  return lock.replace(/:lock$/, '');
}

const expectNoKeys = ({ client }) =>
  expect.poll(() => client.keys('*'), { timeout: 20_000 }).toEqual([]);

test.each(KINDS)("a killed worker's job is redone elsewhere: %s", async (kind) => {
  const server = await startRedis();
  const doomed = await startWorker(server.url, quickLock);
  const run = await underWay(kind, server);
  await freezeInJob(doomed, server);
  doomed.kill('SIGKILL');
  await startWorker(server.url);
  expect(printed(await run.ended)).toEqual(expected[kind]);
  expect(run.stderr).toContain('its job is done again');
  await expectNoKeys(server);
});

test('a job that is done twice does no harm', async () => {
  const server = await startRedis();
  const sleeper = await startWorker(server.url, quickLock);
  const run = await underWay('islands', server);
  await freezeInJob(sleeper, server);
  await startWorker(server.url);
  await until(() => run.stderr.includes('its job is done again'));
  sleeper.kill('SIGCONT');
  expect(printed(await run.ended)).toEqual(expected.islands);
  await expectNoKeys(server);
});

test('a worker that is busy with its set-up keeps its lock, and counts as alive', async () => {
  const server = await startRedis();
  // Its set-up of a run keeps the thread for longer than the lock and the two checks after it.
  writeFileSync(
    path('busy.mjs'),
    `const { compile } = WebAssembly;
    WebAssembly.compile = (bytes) => {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 8000);
      return compile(bytes);
    };`,
  );
  await startWorker(server.url, { ...quickLock, node: ['--import', './busy.mjs'] });
  const run = start([...RUNS.islands, '--redis', server.url, '--wait-seconds', 3]);
  const left = [];
  await until(async () => {
    const [lock] = await server.client.keys('wowa:jobs-*:lock');
    if (lock) left.push(await server.client.pttl(lock));
    await sleep(100);
    return run.status !== undefined;
  });
  expect(printed(run)).toEqual(expected.islands);
  expect(run.stderr).not.toMatch(/its job is done again|sign of life/);
  // A negative time is that of a lock whose job has just ended.
  expect(left.length).toBeGreaterThan(20);
  expect(left.filter((milliseconds) => milliseconds >= 0 && milliseconds < 1000)).toEqual([]);
  await expectNoKeys(server);
});

test('a run whose only worker freezes gives up in time, with its best model', async () => {
  const server = await startRedis();
  const frozen = await startWorker(server.url, { flags: ['--lock-seconds', 3600] });
  const run = await underWay('islands', server, '--wait-seconds', 3, '--out', 'thawed.json');
  await freezeInJob(frozen, server);
  expect((await run.ended).status).toBe(1);
  expect(run.stderr).toMatch(
    /error: No worker at .* shows a sign of life\. The run gave up after 3 s/,
  );
  expect(JSON.parse(readFileSync(path('thawed.json'), 'utf8')).w).toHaveLength(4);
});

test('a worker that is frozen from the start is waited for, until it thaws', async () => {
  const { url } = await startRedis();
  const frozen = await startWorker(url);
  frozen.kill('SIGSTOP');
  const run = start([...RUNS.islands, '--redis', url]);
  await until(() => run.stderr.includes('shows a sign of life. Waiting up to 60 s'));
  frozen.kill('SIGCONT');
  expect(printed(await run.ended)).toEqual(expected.islands);
});

test('a job that stalls too often ends the run, and names the way out', async () => {
  const server = await startRedis();
  const doomed = await startWorker(server.url, quickLock);
  const run = await underWay('islands', server);
  const job = await freezeInJob(doomed, server);
  // BullMQ's count of its stalls, in place of five more workers.
  await server.client.hset(job, 'stc', 5);
  doomed.kill('SIGKILL');
  await startWorker(server.url);
  expect((await run.ended).status).toBe(1);
  expect(run.stderr).toMatch(/error: A job failed: its worker went silent 6 times.*--lock-seconds/);
  await expectNoKeys(server);
});

test('a worker that is stopped hands its job back at once', async () => {
  const server = await startRedis();
  const leaving = await startWorker(server.url, { flags: ['--lock-seconds', 3600] });
  const run = await underWay('folds', server);
  await freezeInJob(leaving, server);
  leaving.kill('SIGTERM');
  leaving.kill('SIGCONT');
  expect((await leaving.ended).status).toBe(0);
  await startWorker(server.url);
  expect(printed(await run.ended)).toEqual(expected.folds);
});

test.each(KINDS)('a killed coordinator resumes, and what it left expires: %s', async (kind) => {
  const server = await startRedis();
  await startWorker(server.url);
  const run = await underWay(kind, server);
  run.kill('SIGKILL');
  expect((await run.ended).signal).toBe('SIGKILL');
  const left = await server.client.keys('wowa:[dr]*');
  expect(left).toHaveLength(3);
  const resumed = await wowa(
    'train',
    'data.csv',
    '--resume',
    'run',
    '--redis',
    server.url,
    '--json',
  );
  expect(printed(resumed)).toEqual(expected[kind]);
  async function lasting() {
    const keys = await server.client.keys('*');
    const lives = await Promise.all(keys.map((key) => server.client.ttl(key)));
    return keys.filter((_, at) => lives[at] === -1 || lives[at] > 60);
  }
  // The worker may not be quite done with its last job.
  await expect.poll(lasting, { timeout: 20_000 }).toEqual([]);
});

test('a run that is abandoned without any worker leaves only keys that expire', async () => {
  const { url, client } = await startRedis();
  const run = start([...RUNS.islands, '--redis', url]);
  await until(() => run.stderr.includes('No worker'));
  run.kill('SIGKILL');
  await run.ended;
  const keys = await client.keys('*');
  expect(keys.length).toBeGreaterThan(7);
  for (const key of keys) expect(await client.ttl(key), key).not.toBe(-1);
});

test('a worker whose run lapses in mid-job leaves no keys', async () => {
  const server = await startRedis();
  const { client } = server;
  await startWorker(server.url);
  const run = start([...RUNS.islands, '--redis', server.url, '--population', 40_000]);
  const active = `wowa:jobs-${version}:active`;
  await until(async () => (await client.keys('wowa:jobs-*-4:lock')).length > 0);
  run.kill('SIGKILL');
  // The worker's next job makes this list anew, and no coordinator is left to give it a lifetime.
  await until(async () => (await client.ttl(active)) === -1);
  // The minute passes.
  await client.eval(
    `for _, key in ipairs(redis.call('KEYS', '*')) do
      if redis.call('TTL', key) >= 0 then redis.call('DEL', key) end
    end`,
    0,
  );
  await expectNoKeys(server);
});

test('a piece of the data that Redis has lost is sent again', async () => {
  const { url, client } = await startRedis();
  const run = start([...RUNS.islands, '--redis', url]);
  await until(async () => (await client.keys('wowa:jobs-*:wait')).length > 0);
  const [data] = await client.keys('wowa:data:*');
  expect(await client.hdel(data, '0')).toBe(1);
  const worker = await startWorker(url);
  await until(() => worker.stderr.includes('Fetched'));
  expect(printed(await run.ended)).toEqual(expected.islands);
});

test.each([
  ['with', 'islands', ['--appendonly', 'yes']],
  ['with', 'folds', ['--appendonly', 'yes']],
  ['without', 'islands', []],
])('a run outlasts a restart of Redis %s persistence: %s', async (_, kind, flags) => {
  const server = await startRedis(() => flags);
  const worker = await startWorker(server.url, quickLock);
  const run = await underWay(kind, server);
  await server.kill();
  await until(() => run.stderr.includes('does not answer'));
  await server.start();
  expect(printed(await run.ended)).toEqual(expected[kind]);
  expect(worker.stderr).toMatch(/Lost Redis[^]*Redis is back/);
  await expectNoKeys(server);
});

test('a run whose Redis stays away ends with its best model, and goes on locally', async () => {
  const server = await startRedis();
  const worker = await startWorker(server.url);
  const run = await underWay('islands', server, '--wait-seconds', 3, '--out', 'best.json');
  await server.kill();
  expect((await run.ended).status).toBe(1);
  expect(run.stderr).toMatch(/error: Redis at .* does not answer\. The run gave up after 3 s/);
  expect(JSON.parse(readFileSync(path('best.json'), 'utf8')).w).toHaveLength(4);
  expect(printed(await wowa('train', 'data.csv', '--resume', 'run', '--json'))).toEqual(
    expected.islands,
  );
  worker.kill('SIGINT');
  expect((await worker.ended).status).toBe(0);
});

test.each(KINDS)('Ctrl-C exits 130 and leaves no keys: %s', async (kind) => {
  const server = await startRedis();
  await startWorker(server.url);
  const run = await underWay(kind, server);
  run.kill('SIGINT');
  expect((await run.ended).status).toBe(130);
  expect(JSON.parse(run.stdout).model.w).toHaveLength(4);
  await expectNoKeys(server);
  expect(printed(await wowa('train', 'data.csv', '--resume', 'run', '--json'))).toEqual(
    expected[kind],
  );
});

test('a job that fails on every attempt ends the run with the reason', async () => {
  const server = await startRedis();
  await startWorker(server.url, {
    env: { VK_ICD_FILENAMES: 'none.json', VK_DRIVER_FILES: 'none.json' },
  });
  const { status, stderr } = await wowa(
    'train',
    'data.csv',
    '--backend',
    'gpu',
    '--redis',
    server.url,
  );
  expect([status, stderr]).toEqual([1, expect.stringMatching(/A job failed: .*No WebGPU adapter/)]);
  await expectNoKeys(server);
});
