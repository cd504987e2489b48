// Functions among the options, which neither a checkpoint nor a worker can take.

/** Stands where the options held a function. */
const CODE = { function: true };

export function holdsCode(value: unknown): boolean {
  return pathOfCode(withoutCode(value)) !== undefined;
}

/** The path of the first function that the options held, such as `islands.1.strategy`. */
export function pathOfCode(value: unknown, path: readonly string[] = []): string | undefined {
  if (!isContainer(value)) return undefined;
  if ('function' in value && value.function === true) return path.join('.');
  for (const [key, inner] of Object.entries(value)) {
    const found = pathOfCode(inner, [...path, key]);
    if (found !== undefined) return found;
  }
  return undefined;
}

export function withoutCode(value: unknown): unknown {
  if (typeof value === 'function') return CODE;
  if (!isContainer(value)) return value;
  if (Array.isArray(value)) return value.map(withoutCode);
  const entries = Object.entries(value).filter(([, inner]) => inner !== undefined);
  return Object.fromEntries(entries.map(([key, inner]) => [key, withoutCode(inner)]));
}

function isContainer(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !ArrayBuffer.isView(value);
}
