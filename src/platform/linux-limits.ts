// The limits that Linux puts on a process, and that Node 20 does not follow by itself.
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';

/** A file's text, or '' if it is missing or forbidden, as all of these are on other systems. */
type ReadText = (path: string) => string;

/** The cores' worth of time that this process's control groups allow it, or Infinity. */
export function cpuQuota(read: ReadText = readIfThere): number {
  let quota = Infinity;
  for (const { folder, version } of cpuGroups(read)) {
    const [allowed, period] =
      version === 2
        ? read(`${folder}/cpu.max`).split(' ')
        : [read(`${folder}/cpu.cfs_quota_us`), read(`${folder}/cpu.cfs_period_us`)];
    // No limit is written as "max" or as -1.
    const cores = Number(allowed) / Number(period);
    if (cores > 0) quota = Math.min(quota, cores);
  }
  return quota;
}

/** The bytes that this process may still map under `ulimit -v`, or Infinity. */
export function addressSpaceLeft(read: ReadText = readIfThere): number {
  const limit = /^Max address space +(\d+)/m.exec(read('/proc/self/limits'));
  if (!limit) return Infinity;
  const used = /^VmSize:\s*(\d+) kB/m.exec(read('/proc/self/status'));
  return Number(limit[1]) - 1024 * Number(used?.[1] ?? 0);
}

/** The folders of this process's groups and of those above them, whose limits hold too. */
function* cpuGroups(read: ReadText): Generator<{ folder: string; version: 1 | 2 }> {
  const memberships = read('/proc/self/cgroup');
  for (const line of read('/proc/self/mountinfo').split('\n')) {
    const [, root, mount, type, options] =
      /^(?:\S+ ){3}(\S+) (\S+) .* - (cgroup2?) \S+ (\S+)/.exec(line) ?? [];
    const version = type === 'cgroup2' ? 2 : 1;
    if (!type || (version === 1 && !options.split(',').includes('cpu'))) continue;
    const membership = version === 2 ? /^0::(.*)/m : /^\d+:(?:[^:]*,)?cpu(?:,[^:]*)?:(.*)/m;
    const below = posix.relative(root, membership.exec(memberships)?.[1] ?? root);
    // A container may see its own group at the mount, under a name from outside.
    const steps = below.startsWith('..') ? [] : below.split('/').filter(Boolean);
    for (let depth = 0; depth <= steps.length; depth++) {
      yield { folder: posix.join(mount, ...steps.slice(0, depth)), version };
    }
  }
}

function readIfThere(path: string): string {
  try {
    // Deno would stop to ask the user about each file.
    const permission = Object(globalThis).Deno?.permissions.querySync({ name: 'read', path });
    if (permission && permission.state !== 'granted') return '';
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}
