import { LIMITS } from '../../../support/limits.js';
import { type Cell, isMissing } from '../cells.js';
import { type Attributes, isTrue } from './archive.js';
import { dateText } from './dates.js';
import { RichText, type Worksheet, unescapeText, type Workbook } from './workbook.js';

/** Hands over each row that has a value, with its cells up to the last that is filled. */
export function readRows(
  workbook: Workbook,
  sheet: Worksheet,
  visit: (cells: Cell[], row: number, hidden: boolean) => void,
): void {
  const inline = new RichText();
  let cells: Cell[] = [];
  let row = 0;
  let hidden = false;
  let column = 0;
  let cell: Attributes = {};
  let value = '';
  let inValue = false;
  workbook.archive.read(sheet.path, {
    open(element, attributes) {
      inValue = element === 'v';
      if (element === 'c') {
        cell = attributes();
        // A cell or a row that does not say where it is follows the one before it.
        column = cell.r ? columnNumber(cell.r) : column + 1;
        value = '';
      } else if (element === 'row') {
        const own = attributes();
        row = own.r ? Number(own.r) : row + 1;
        hidden = isTrue(own.hidden);
        column = 0;
      } else inline.open(element);
    },
    text(text) {
      if (inValue) value += text;
      else inline.text(text);
    },
    close(element) {
      inValue = false;
      if (element === 'c') {
        const content =
          cell.t === 'inlineStr' ? inline.take() || value : contentOf(cell, value, workbook);
        if (content === '') return;
        if (!(column >= 1 && column <= LIMITS.columns && row >= 1)) {
          throw new Error(`it has a cell outside the sheet, after row ${row || 0}.`);
        }
        while (cells.length < column) cells.push('');
        cells[column - 1] = content;
      } else if (element === 'row' && cells.length > 0) {
        visit(cells, row, hidden);
        cells = [];
      } else inline.close(element);
    },
  });
}

function contentOf({ t: type, s: style }: Attributes, value: string, workbook: Workbook): Cell {
  if (value === '') return '';
  switch (type) {
    case 's': {
      const text = workbook.strings.at(Number(value));
      if (text === undefined) throw new Error(`it lacks its text number ${value}.`);
      return text;
    }
    case 'b':
      return String(isTrue(value));
    case 'e':
      return isMissing(value) ? value : '#N/A';
    case 'd':
      return value.replace(/T00:00:00(?:\.0+)?Z?$/, '');
    case 'str':
      return unescapeText(value);
    default: {
      const number = Number(value);
      if (!Number.isFinite(number)) return value;
      const dateStyle = workbook.dateStyles[Number(style ?? 0)];
      return dateStyle ? dateText(number, dateStyle, workbook.from1904) : number;
    }
  }
}

/** Of a reference such as AB12. */
function columnNumber(reference: string): number {
  let number = 0;
  for (let at = 0; reference.charCodeAt(at) > 64; at++) {
    number = 26 * number + (reference.charCodeAt(at) & 31);
  }
  return number;
}
