// Real short writes, from a limit on the size of files, and real links, pipes and descriptors.
import { execFile, spawnSync } from 'node:child_process';
import {
  chmodSync,
  chownSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { detectors } from '../../bench/synthetic.js';
import { checkOutput, writeOutput } from '../../src/cli/io/files.js';
import { workspace } from '../support/runs.js';

const { path, writeCsv } = workspace();
const read = (name) => readFileSync(path(name), 'utf8');
const TRAIN = 'wowa train data.csv --backend reference --population 16 --generations 2 --seed 1';
const PREDICT = 'wowa predict model.json data.csv';

/** Runs a script of bash, under `wrapper` if there is one. */
function shell(script, wrapper = []) {
  const wowa = `wowa() { "${process.execPath}" "${resolve('dist/cli.js')}" "$@"; }`;
  const [file, ...args] = [...wrapper, 'bash', '-c', `${wowa}\n${script}`];
  const options = { cwd: path(''), env: { ...process.env, TMPDIR: path('') } };
  return new Promise((done) =>
    execFile(file, args, options, (error, stdout, stderr) =>
      done({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );
}

function expectFailure({ status, stderr }, code, message) {
  expect([status, stderr]).toEqual([code, expect.stringContaining(message)]);
  expect(readdirSync(path('')).filter((name) => name.endsWith('.tmp'))).toEqual([]);
}

writeCsv('data.csv', detectors({ rows: 300, inputs: 4 }));
const { stdout: scores } = await shell(
  `${TRAIN} --out model.json --checkpoint run > /dev/null && ${PREDICT}`,
);

describe('a write that comes back short', () => {
  const TOO_LARGE = 'it would pass the limit on the size of a file';

  test.each([
    ['replaced', 'old\n', false],
    ['grown in place', 'old\n', true],
    ['shrunk in place', 'old\n'.repeat(5000), true],
  ])('leaves a file that was to be %s as it was', async (name, old, linked) => {
    writeFileSync(path(name), old);
    if (linked) linkSync(path(name), path(`${name} too`));
    expectFailure(await shell(`ulimit -f 1; ${PREDICT} --out '${name}'`), 1, TOO_LARGE);
    expect(read(name)).toBe(old);
  });

  test('leaves the checkpoint that a run resumes from', async () => {
    const before = readFileSync(path('run'));
    const resume = 'ulimit -f 1; wowa train data.csv --resume run --generations 4';
    expectFailure(await shell(resume), 1, 'The last checkpoint is not in run');
    expect(readFileSync(path('run'))).toEqual(before);
  });

  test.each([PREDICT, `${PREDICT} --json`, 'wowa train --help'])(
    'fails the standard output of %s',
    async (line) => {
      const run = await shell(`ulimit -f 1; ${line} > cut`);
      expectFailure(run, 1, `Cannot write to standard output: ${TOO_LARGE}`);
    },
  );

  test('does not lose the model, nor the saves that follow', async () => {
    writeFileSync(path('log'), 'x'.repeat(8 * 1024 - 10));
    const line = `${TRAIN} --out /dev/fd/3 --save-population last.bin 3>> log`;
    const run = await shell(`ulimit -f 8; ${line}`);
    expectFailure(run, 1, `Cannot write /dev/fd/3: ${TOO_LARGE}`);
    expect(JSON.parse(/^\{.*/m.exec(run.stderr)[0])).toEqual(JSON.parse(read('model.json')));
    const [, copy] = /A copy of the model is in (.*)/.exec(run.stderr);
    expect(readFileSync(copy, 'utf8')).toBe(read('model.json'));
    expect(read('last.bin')).toContain('wowa-gpu/population');
  });
});

test('a front whose folder cannot be filled is kept elsewhere', async () => {
  mkdirSync(path('best-front/size-1.json'), { recursive: true });
  const run = await shell(`${TRAIN} --metric auc,size --generations 30 --out best.json`);
  expectFailure(run, 1, 'Cannot write best-front/size-1.json: it is a folder');
  const [, copy] = /A copy of the front is in (.*)/.exec(run.stderr);
  expect(readdirSync(copy)).toContain('size-1.json');
});

describe('a descriptor or a pipe', () => {
  test.each(['/dev/fd/1 >>', '/dev/stdout >>', '- >>', '/dev/fd/7 7>>'])(
    'appends with --out %s',
    async (out) => {
      writeFileSync(path('log'), 'earlier\n');
      expect((await shell(`${PREDICT} --out ${out} log`)).status).toBe(0);
      expect(read('log')).toBe(`earlier\n${scores}`);
    },
  );

  test('takes a model without its summary', async () => {
    const { stdout, stderr } = await shell(`${TRAIN} --out /dev/stdout | wowa predict - data.csv`);
    expect([stdout, stderr]).toEqual([scores, expect.stringContaining('300 rows')]);
  });

  test('with a name stays a pipe, and its reader gets all', async () => {
    const { stdout } = await shell(`mkfifo pipe; cat pipe & ${PREDICT} --out pipe; wait`);
    expect([stdout, lstatSync(path('pipe')).isFIFO()]).toEqual([scores, true]);
  });

  test.each([
    ['--out /dev/fd/3 3< model.json', 'it is not open for writing'],
    ['--out /dev/fd/5', 'it is not open for writing'],
    ['--out /dev/fd/200', 'it is not open for writing'],
    ['--out /dev/stdout >> data.csv', 'it is an input of this command'],
    ['--checkpoint /dev/stdout', 'a checkpoint needs a regular file'],
  ])('is refused before the training in %s', async (flags, cause) => {
    expectFailure(await shell(`${TRAIN} --generations 1e9 --patience 0 ${flags}`), 2, cause);
  });
});

describe('a file', () => {
  async function save(name, text) {
    checkOutput(path(name), []);
    await writeOutput(path(name), text);
  }

  test('is written through symbolic links, dangling or live', async () => {
    mkdirSync(path('deep/inner'), { recursive: true });
    symlinkSync('deep/inner', path('shortcut'));
    symlinkSync('shortcut/../target', path('second'));
    symlinkSync(path('second'), path('first'));
    for (const text of ['made', 'replaced']) {
      await save('first', text);
      expect([read('deep/target'), lstatSync(path('first')).isSymbolicLink()]).toEqual([
        text,
        true,
      ]);
    }
  });

  test('keeps its hard links', async () => {
    writeFileSync(path('one'), 'middling');
    linkSync(path('one'), path('other'));
    for (const text of ['a good deal longer', 'short', '']) {
      await save('one', text);
      expect(read('other')).toBe(text);
    }
  });

  test.each([0o600, 0o666, 0o750])('keeps its owner, and the mode %d', async (mode) => {
    writeFileSync(path('owned'), 'old');
    chmodSync(path('owned'), mode);
    if (process.getuid() === 0) chownSync(path('owned'), 1234, 5678);
    const { uid, gid } = statSync(path('owned'));
    await save('owned', 'new');
    expect(statSync(path('owned'))).toMatchObject({ uid, gid, mode: 0o100000 | mode });
  });

  test('may have the longest name that the disk allows', async () => {
    await save('n'.repeat(255), 'long');
    expect(read('n'.repeat(255))).toBe('long');
    await expect(save('n'.repeat(256), '')).rejects.toThrow('its name is too long');
  });

  test('is not taken for two outputs under two names', async () => {
    symlinkSync('unborn', path('alias'));
    expectFailure(await shell(`${TRAIN} --out alias --checkpoint unborn`), 2, 'cannot both be');
  });

  test('is written in a read-only folder, unless it is read-only too', async () => {
    // Root obeys modes only once it has given up its right not to.
    const humble = process.getuid() === 0 ? ['setpriv', '--bounding-set=-dac_override'] : [];
    const run = await shell(
      `mkdir shut; touch shut/open shut/locked; chmod a-w shut shut/locked
      ${PREDICT} --out shut/open; ${PREDICT} --out shut/locked; code=$?; chmod u+w shut; exit $code`,
      humble,
    );
    expectFailure(run, 2, 'Cannot write shut/locked: permission is denied');
    expect([read('shut/open'), read('shut/locked')]).toEqual([scores, '']);
  });
});

// Mounts need a namespace of their own, which not every system grants.
const NAMESPACE = ['unshare', '--map-root-user', '--mount'];
const mayMount = spawnSync(NAMESPACE[0], [...NAMESPACE.slice(1), 'true']).status === 0;

describe.runIf(mayMount)('on mounts', () => {
  test('a file that is mounted in is written', async () => {
    const mount = 'touch outside inside; mount --bind outside inside';
    expect((await shell(`${mount} && ${PREDICT} --out inside`, NAMESPACE)).status).toBe(0);
    expect(read('outside')).toBe(scores);
  });

  test('a nearly full disk keeps the old file, and a full one is refused at once', async () => {
    const { stdout, stderr } = await shell(
      `mkdir small; mount -t tmpfs -o nr_blocks=2 none small; echo old > small/out
      for _ in {1..20}; do tail -n +2 data.csv; echo; done | cat <(head -1 data.csv) - > long.csv
      wowa predict model.json long.csv --out small/out; echo $?; cat small/out; ls -A small
      echo > small/rest; ${TRAIN} --out small/model; echo $?`,
      NAMESPACE,
    );
    expect(stdout).toBe('1\nold\nout\n2\n');
    expect(stderr.match(/the disk is full/g)).toHaveLength(2);
  });
});
