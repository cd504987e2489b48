// Both libraries take longer to load than a small run takes, so they are loaded only when needed.
import { createRequire } from 'node:module';
import type stringWidth from 'string-width';
import type wrapAnsi from 'wrap-ansi';

const require = createRequire(import.meta.url);

/** Printable ASCII and the blocks of our bars, which all take one column. */
const NARROW = /^[ -~█-▏]*$/;
/** Some terminals report no width at all. */
const NARROWEST = 20;
const INDENT = '  ';

/** Node 21, and 22 before 22.12, cannot require an ES module. Only the layout suffers there. */
function load<Library>(name: string): Library | undefined {
  try {
    return (require(name) as { default: Library }).default;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_REQUIRE_ESM') return undefined;
    throw error;
  }
}

/** The columns that a terminal gives to `text`: two for 漢, and none for a combining accent. */
export function widthOf(text: string): number {
  if (NARROW.test(text)) return text.length;
  return load<typeof stringWidth>('string-width')?.(text) ?? text.length;
}

/** A terminal would break a long line within a word. In a log, a message stays on one line. */
export function wrap(text: string, { isTTY, columns }: NodeJS.WriteStream): string[] {
  if (!isTTY || !(columns >= NARROWEST) || widthOf(text) <= columns) return [text];
  const wrapAt = load<typeof wrapAnsi>('wrap-ansi');
  if (!wrapAt) return [text];
  const [first, ...others] = wrapAt(text, columns).split('\n');
  if (others.length === 0) return [first];
  const rest = wrapAt(others.join(' '), columns - INDENT.length).split('\n');
  return [first, ...rest.map((line) => INDENT + line)];
}
