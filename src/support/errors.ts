import { notice, type Notice } from './notices.js';
import { option, phrase, type Phrase } from './phrases.js';

/** Data or an option that cannot be used. The message names the place and the cause. */
export class InputError extends Error {
  /** Survives the trip from a worker, as `instanceof` does not. */
  override name = 'InputError';
  readonly #notice: Notice;

  /** Takes the message as text, in parts, or as a whole notice. */
  constructor(message: string | Notice['parts'] | Notice = '', options?: ErrorOptions) {
    const told = isNotice(message)
      ? message
      : notice('bad-input', Array.isArray(message) ? message : String(message as string));
    super(told.message, options);
    this.#notice = told;
  }

  /** The message as data. */
  get notice(): Notice {
    return this.#notice;
  }
}

function isNotice(value: unknown): value is Notice {
  return 'parts' in Object(value);
}

/** An option that cannot be used as it stands. `reason` ends the sentence. */
export function refusal(key: string, reason: string | Phrase): InputError {
  return new InputError(notice('bad-option', phrase`${option(key)} ${reason}.`));
}

/** A whole number as people read it: 1,000,000. */
export function formatCount(count: number): string {
  // Not Intl: its first use costs more than a small training run.
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Engines have no class for it, and each has its own words. */
const NO_MEMORY =
  /allocation failed|out of memory|(?:not|failed to|unable to) allocate|memory\.grow/i;

export function isOutOfMemory(error: unknown): boolean {
  return error instanceof RangeError && NO_MEMORY.test(error.message);
}

/** The error as it is, unless it is an engine's bare words for a lack of memory. */
export function explained(
  error: unknown,
  doing?: string,
  wayOn = 'Use a smaller population, or fewer rows or inputs.',
): unknown {
  if (!isOutOfMemory(error) || (error as Error).cause) return error;
  const text = `Ran out of memory${doing ? ` while ${doing}` : ''}. ${wayOn} Or close other programs, or raise the limit that is set for this one.`;
  return new RangeError(text, { cause: error });
}

/** A value for a message, worded so that nothing else passes for a number: `String([4])` is "4". */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') return `the text ${JSON.stringify(value)}`;
  if (typeof value === 'bigint') return `the BigInt ${value}`;
  if (Array.isArray(value)) return 'an array';
  return Object(value) === value ? 'an object' : String(value);
}

export function notFinite(place: string, value: unknown): InputError {
  return new InputError(`${place} is ${describeValue(value)}, not a finite number.`);
}

/** A count with its noun: 1 row, 2,000 rows. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${formatCount(count)} ${count === 1 ? noun : plural}`;
}

/** A user's text within a message: in quotes, on one line, and not too long. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
}

/** "a", "b" and "c". Of a long list, only the start. */
export function quoteAll(texts: readonly string[]): string {
  const items = texts.slice(0, 20).map(quote);
  if (texts.length > items.length) items.push(`${formatCount(texts.length - items.length)} more`);
  return listOf(items);
}

/** a, b and c. */
export function listOf(items: readonly string[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}
