// HTML in which text stays text: whatever goes into a template is escaped, unless it is a template's result.

export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

export function markup(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  const pieces = parts.map((part, at) => part.replace(/\s*\n\s*/g, ' ') + sourceOf(contents[at]));
  return new Markup(pieces.join('').trim());
}

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (Array.isArray(content)) return content.map(sourceOf).join('');
  if (content === undefined || content === false) return '';
  return String(content as string | number)
    .replace(INVISIBLE, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`)
    .replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

/** Control characters, and those that reverse the text after them. */
const INVISIBLE = /(?![\n\t])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

/** A name of the user's, set apart so that its direction of writing does not spread. */
export function named(name: string): Markup {
  return markup`<bdi class="name">${name}</bdi>`;
}

/** a, b and c. Of many, only the first few. */
export function namedList(names: readonly string[], most = 5): Content {
  const items: Content[] = names.slice(0, most).map(named);
  if (names.length > most) items.push(`${names.length - most} more`);
  return items.map((item, at) => [at === 0 ? '' : at === items.length - 1 ? ' and ' : ', ', item]);
}

/** A table whose rows each begin with their heading. On a narrow screen, `kind` decides how it folds. */
export function table(kind: string, heads: readonly Content[], rows: readonly Content[][]): Markup {
  const body = rows.map(
    ([head, ...cells]) =>
      markup`<tr><th scope="row">${head}</th>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>`,
  );
  const top = heads.map((head) => markup`<th scope="col">${head}</th>`);
  return markup`<table class="${kind}"><thead><tr>${top}</tr></thead><tbody>${body}</tbody></table>`;
}
