// Laying out code. A user's text only ever enters it as a quoted literal, and never in a comment.

const WIDTH = 100;
/** Whatever is invisible or reorders text, and what could end a page's script element. */
const HIDDEN = String.raw`\p{C}\p{Zl}\p{Zp}<`;

type OptionalText = string | false | undefined;

/** The parts that are present, a line or more each. */
export function lines(...parts: OptionalText[]): string {
  return parts.filter((part) => part !== false && part !== undefined).join('\n');
}

export function indented(text: string, indent: string): string {
  return text.replace(/^(?=.)/gm, indent);
}

/** Items with commas between, on as few lines as they fit. */
export function filled(items: readonly string[], indent: string): string {
  const rows: string[] = [];
  for (const item of items) {
    const last = rows.length - 1;
    if (last >= 0 && rows[last].length + item.length + 3 <= WIDTH) rows[last] += `, ${item}`;
    else rows.push(indent + item);
  }
  return rows.join(',\n');
}

/** A list in square brackets, which goes on several lines if it is long. */
export function list(items: readonly string[], indent: string): string {
  const short = items.join(', ');
  return short.length <= WIDTH - 30 ? `[${short}]` : `[\n${filled(items, indent)},\n]`;
}

/** A literal that no language takes for an integer. */
export function float(value: number): string {
  return String(value).replace(/^-?\d+$/, '$&.0');
}

/** A literal in double quotes. `special` gets a backslash, and `escape` writes a hidden character. */
export function quoted(text: string, escape: (hex: string) => string, special = ''): string {
  const safe = text
    .replace(new RegExp(`["\\\\${special}]`, 'g'), '\\$&')
    .replace(new RegExp(`[${HIDDEN}]`, 'gu'), (mark, at: number, whole: string) =>
      mark === '<' && !/[/!]/.test(whole[at + 1] ?? '')
        ? mark
        : escape(Number(mark.codePointAt(0)).toString(16)),
    );
  return `"${safe}"`;
}

/** `slope * score + intercept`. */
export function straightLine(slope: number, variable: string, intercept: number): string {
  return `${float(slope)} * ${variable} ${intercept < 0 ? '-' : '+'} ${float(Math.abs(intercept))}`;
}
