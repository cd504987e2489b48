import { type Archive, isTrue, unescapeXml, type XmlVisitor } from './archive.js';
import { type DateStyle, dateStyleOf } from './dates.js';

export interface Worksheet {
  readonly name: string;
  readonly path: string;
  readonly hidden: boolean;
}

/** What the sheets of a workbook have in common. */
export interface Workbook {
  readonly archive: Archive;
  /** Those that have cells, which a chart on a sheet of its own has not. */
  readonly sheets: readonly Worksheet[];
  /** The texts that cells refer to by number. */
  readonly strings: readonly string[];
  /** For each style that a cell can have. */
  readonly dateStyles: readonly (DateStyle | undefined)[];
  readonly from1904: boolean;
}

interface Link {
  readonly id: string | undefined;
  readonly type: string | undefined;
  readonly path: string;
}

export function openWorkbook(archive: Archive): Workbook {
  const path =
    linksOf(archive, '').find(({ type }) => type === 'officeDocument')?.path ?? 'xl/workbook.xml';
  if (path.endsWith('.bin')) throw new Error('it is in the binary form, xlsb.');
  const links = linksOf(archive, path);
  const sheets: Worksheet[] = [];
  let from1904 = false;
  archive.read(path, {
    open(element, read) {
      if (element === 'workbookPr') from1904 ||= isTrue(read().date1904);
      if (element !== 'sheet') return;
      const attributes = read();
      const [, id] = Object.entries(attributes).find(([key]) => key.endsWith(':id')) ?? [];
      const link = links.find((each) => each.id === id);
      if (link?.type !== 'worksheet') return;
      const hidden = (attributes.state ?? 'visible') !== 'visible';
      sheets.push({ name: unescapeXml(attributes.name ?? ''), path: link.path, hidden });
    },
  });
  const part = <Item>(type: string, read: (archive: Archive, path: string) => Item[]): Item[] => {
    const found = links.find((link) => link.type === type)?.path ?? `xl/${type}.xml`;
    return archive.has(found) ? read(archive, found) : [];
  };
  const strings = part('sharedStrings', readStrings);
  return { archive, sheets, strings, dateStyles: part('styles', readDateStyles), from1904 };
}

/** Gathers a text from its runs, without the reading aids that Japanese text may have. */
export class RichText implements XmlVisitor {
  #text = '';
  #inRun = false;
  #inAid = false;

  open(element: string): void {
    if (element === 'rPh') this.#inAid = true;
    this.#inRun = element === 't' && !this.#inAid;
  }

  close(element: string): void {
    if (element === 'rPh') this.#inAid = false;
    this.#inRun = false;
  }

  text(text: string): void {
    if (this.#inRun) this.#text += text;
  }

  /** The text so far. */
  take(): string {
    const text = this.#text;
    this.#text = '';
    return unescapeText(text);
  }
}

/** A character that XML cannot hold is written like _x000D_. */
export function unescapeText(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, code: string) =>
    String.fromCharCode(parseInt(code, 16)),
  );
}

/** The files that one file refers to. Those of the empty path are the archive's own. */
function linksOf(archive: Archive, path: string): Link[] {
  const folder = path.slice(0, path.lastIndexOf('/') + 1);
  const list = `${folder}_rels/${path.slice(folder.length)}.rels`;
  const links: Link[] = [];
  if (!archive.has(list)) return links;
  archive.read(list, {
    open(element, attributes) {
      if (element !== 'Relationship') return;
      const { Id: id, Type: type, Target: target = '' } = attributes();
      const { pathname } = new URL(unescapeXml(target), `file:///${folder}`);
      links.push({ id, type: type?.split('/').at(-1), path: decodeURI(pathname.slice(1)) });
    },
  });
  return links;
}

function readStrings(archive: Archive, path: string): string[] {
  const strings: string[] = [];
  const rich = new RichText();
  archive.read(path, {
    open: (element) => rich.open(element),
    text: (text) => rich.text(text),
    close: (element) => (element === 'si' ? strings.push(rich.take()) : rich.close(element)),
  });
  return strings;
}

function readDateStyles(archive: Archive, path: string): (DateStyle | undefined)[] {
  const codes = new Map<number, string>();
  const formats: number[] = [];
  let list = '';
  archive.read(path, {
    open(element, attributes) {
      if (element === 'numFmts' || element === 'cellXfs') list = element;
      else if (list === 'cellXfs' && element === 'xf') formats.push(Number(attributes().numFmtId));
      else if (list === 'numFmts') {
        const { numFmtId, formatCode = '' } = attributes();
        codes.set(Number(numFmtId), unescapeXml(formatCode));
      }
    },
    close(element) {
      if (element === list) list = '';
    },
  });
  return formats.map((id) => dateStyleOf(id, codes.get(id)));
}
