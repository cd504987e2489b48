// A message is made of parts, so that each front end can word our options in its own way and never
// has to tell them from the user's text.

/** A way on that a message advises. */
export interface Remedy {
  /** How it is put: set the options, use one, name the column with one, or include the column among the inputs. */
  readonly verb: 'set' | 'use' | 'name' | 'include';
  /** The options to set. A list holds what is to be added to the one in force. */
  readonly options: Readonly<Record<string, string | boolean | readonly string[]>>;
}

/** Plain text, a number, the name of an option, or a remedy. */
export type MessagePart = string | number | { readonly option: string } | Remedy;

export type Phrase = readonly MessagePart[];

/** A front end's own words. Where it gives none, the library's stand. */
export interface Dialect {
  option?(key: string): string | undefined;
  remedy?(remedy: Remedy): string | undefined;
  number?(value: number): string;
}

/** Tags a template that holds parts. A line break in it, with its indent, is one space. */
export function phrase(texts: TemplateStringsArray, ...parts: (MessagePart | Phrase)[]): Phrase {
  return texts
    .flatMap((text, at) => [text.replace(/\n\s*/g, ' '), parts[at] ?? ''].flat())
    .filter((part) => part !== '');
}

export const option = (key: string): MessagePart => ({ option: key });

/** "set the option … to …", which the command gives as flags that can be pasted. */
export const setting = (options: Remedy['options']): Remedy => ({ verb: 'set', options });

/** "use the option …", for one whose value goes without saying. */
export function using(key: string, value: Remedy['options'][string] = true): Remedy {
  return { verb: 'use', options: { [key]: value } };
}

/** "name it with the option …" */
export function naming(key: string, column: string): Remedy {
  return { verb: 'name', options: { [key]: column } };
}

/** "name the inputs with the option …", to bring back a column that was left out. */
export function including(column: string): Remedy {
  return { verb: 'include', options: { columns: [column] } };
}

export function isRemedy(part: MessagePart): part is Remedy {
  return typeof part === 'object' && 'verb' in part;
}

/** The message as text. An option or a remedy that opens a sentence gets a capital. */
export function wordOut(parts: Phrase, dialect: Dialect = {}): string {
  const named = (key: string): string => dialect.option?.(key) ?? `the option "${key}"`;
  return parts.reduce((text: string, part) => {
    if (typeof part === 'string') return text + part;
    if (typeof part === 'number') return text + (dialect.number ?? String)(part);
    const words = isRemedy(part)
      ? (dialect.remedy?.(part) ?? advice(part, named))
      : named(part.option);
    return text + (text === '' || text.endsWith('. ') ? capitalised(words) : words);
  }, '');
}

const OPENINGS = { set: 'set', use: 'use', name: 'name it with', include: 'name the inputs with' };

function advice({ verb, options }: Remedy, named: (key: string) => string): string {
  const each = Object.entries(options).map(([key, value]) =>
    verb === 'set' ? `${named(key)} to ${JSON.stringify(String(value))}` : named(key),
  );
  return `${OPENINGS[verb]} ${each.join(' and ')}`;
}

/** A name such as nDCG keeps its spelling. */
export function capitalised(text: string): string {
  return /^[a-z][A-Z]/.test(text) ? text : text.charAt(0).toUpperCase() + text.slice(1);
}
