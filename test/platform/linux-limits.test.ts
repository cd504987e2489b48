import { expect, it } from 'vitest';
import { addressSpaceLeft, cpuQuota } from '../../src/platform/linux-limits.js';

const reader = (files) => (path) => files[path] ?? '';
const V2 = '41 31 0:38 / /sys/fs/cgroup rw,relatime shared:9 - cgroup2 cgroup2 rw,nsdelegate\n';
const v1 = (root) =>
  `33 31 0:31 ${root} /sys/fs/cgroup/cpuset ro - cgroup cgroup rw,cpuset\n` +
  `32 31 0:29 ${root} /sys/fs/cgroup/cpu,cpuacct ro master:11 - cgroup cgroup rw,cpu,cpuacct\n`;
const v1Limit = (folder, quota) => ({
  [`/sys/fs/cgroup/cpu,cpuacct${folder}/cpu.cfs_quota_us`]: `${quota}\n`,
  [`/sys/fs/cgroup/cpu,cpuacct${folder}/cpu.cfs_period_us`]: '100000\n',
});

it.each([
  ['a container, version 2', V2, '0::/\n', { '/sys/fs/cgroup/cpu.max': '150000 100000\n' }, 1.5],
  ['no limit, version 2', V2, '0::/\n', { '/sys/fs/cgroup/cpu.max': 'max 100000\n' }, Infinity],
  [
    'a service in a slice with less',
    V2,
    '0::/a.slice/b.service\n',
    {
      '/sys/fs/cgroup/a.slice/cpu.max': '25000 100000\n',
      '/sys/fs/cgroup/a.slice/b.service/cpu.max': '400000 100000\n',
    },
    0.25,
  ],
  [
    'a container, version 1',
    v1('/docker/f00'),
    '5:cpuset:/other\n4:cpu,cpuacct:/docker/f00\n',
    v1Limit('', 200000),
    2,
  ],
  [
    'a job on a host with both versions',
    v1('/') + V2,
    '5:cpuset:/other\n4:cpuacct,cpu:/jobs/7\n0::/\n',
    { ...v1Limit('', -1), ...v1Limit('/jobs/7', 300000), ...v1Limit('/other', 100000) },
    3,
  ],
  ['a group named from outside', v1('/pod'), '4:cpu,cpuacct:/\n', v1Limit('', 50000), 0.5],
  ['another system', '', '', {}, Infinity],
])('reads the CPU quota of %s', (_, mounts, groups, files, cores) => {
  const read = reader({ '/proc/self/mountinfo': mounts, '/proc/self/cgroup': groups, ...files });
  expect(cpuQuota(read)).toBe(cores);
});

it.each([
  ['3072000000', 3_072_000_000 - 1_024_000],
  ['unlimited', Infinity],
])('reads what is left of an address space of %s', (soft, left) => {
  const read = reader({
    '/proc/self/limits': `Max file size  10  10  bytes\nMax address space   ${soft}   unlimited   bytes\n`,
    '/proc/self/status': 'VmPeak:\t    9000 kB\nVmSize:\t    1000 kB\n',
  });
  expect(addressSpaceLeft(read)).toBe(left);
});
