import { unzipSync } from 'fflate';
import { Parser } from 'saxen';
import { checkWholeSize } from '../source.js';

const PIECE_BYTES = 1 << 16;

export type Attributes = Readonly<Record<string, string | undefined>>;

/** What to do with the elements of an XML file. Their names come without any prefix. */
export interface XmlVisitor {
  open(name: string, attributes: () => Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

/** The XML files in a ZIP file. Each is unpacked only when it is read. */
export class Archive {
  readonly #paths = new Map<string, string>();

  constructor(
    private readonly bytes: Uint8Array,
    name: string,
  ) {
    let unpacked = 0;
    unzipSync(bytes, {
      filter: (file) => {
        checkWholeSize((unpacked += file.originalSize), name);
        this.#paths.set(pathKey(file.name), file.name);
        return false;
      },
    });
  }

  has(path: string): boolean {
    return this.#paths.has(pathKey(path));
  }

  read(path: string, visitor: XmlVisitor): void {
    const stored = this.#paths.get(pathKey(path));
    if (stored === undefined) throw new Error(`it lacks ${path}.`);
    const xml = unzipSync(this.bytes, { filter: ({ name }) => name === stored })[stored];
    const parser = new Parser();
    parser.on('openTag', (name, attributes) => visitor.open(localName(name), attributes));
    parser.on('closeTag', (name) => visitor.close?.(localName(name)));
    parser.on('text', (text) => visitor.text?.(unescapeXml(text)));
    parser.on('cdata', (text) => visitor.text?.(text));
    const decoder = new TextDecoder(xml[0] === 0xff ? 'utf-16le' : 'utf-8');
    for (let at = 0; at < xml.length; at += PIECE_BYTES) {
      parser.write(decoder.decode(xml.subarray(at, at + PIECE_BYTES), { stream: true }));
    }
    parser.end();
  }
}

const ENTITIES: Attributes = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

/** The parser's own way cuts a character past U+FFFF in half. */
export function unescapeXml(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(?:#(x[\da-f]+|\d+)|(lt|gt|amp|quot|apos));/gi, (all, code, name) =>
    code ? String.fromCodePoint(Number(`0${code as string}`)) : (ENTITIES[name as string] ?? all),
  );
}

export function isTrue(attribute: string | undefined): boolean {
  return attribute === '1' || attribute === 'true';
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** Some writers use backslashes, or another case than their own links have. */
function pathKey(path: string): string {
  return path.replaceAll('\\', '/').replace(/^\//, '').toLowerCase();
}
