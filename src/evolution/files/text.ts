import { concatenate, sum } from '../../support/arrays.js';
import { InputError, messageOf } from '../../support/errors.js';
import { writeNumbers } from '../config/from.js';
import type { Genes, Genome } from '../genomes/genome.js';
import type { SavedPopulation } from './saved.js';
import { damaged, type Header, type Lines, STORAGE } from './format.js';

const LINES_AT_ONCE = 4096;
/** Without it, a file that was cut within its last number would still read. */
const LAST_LINE = 'end';

/** After the opening lines: `fitness | genes` for each individual, island after island. */
export function writeText(
  opening: Uint8Array,
  saved: SavedPopulation,
  genome?: Genome,
): Uint8Array {
  const { length, objectives } = saved;
  const encoder = new TextEncoder();
  const parts = [opening];
  let lines: string[] = [];
  for (const { genes, fitness } of saved.islands) {
    for (let index = 0; index < genes.length / length; index++) {
      const individual =
        genome?.format?.(genes, index * length) ?? formatNumbers(genes, index * length, length);
      if (individual.includes('\n'))
        throw new InputError("The genome's format() must give one line.");
      lines.push(`${formatNumbers(fitness, index * objectives, objectives)} | ${individual}\n`);
      if (lines.length < LINES_AT_ONCE) continue;
      parts.push(encoder.encode(lines.join('')));
      lines = [];
    }
  }
  return concatenate([...parts, encoder.encode(`${lines.join('')}${LAST_LINE}\n`)]);
}

export function readText(
  lines: Lines,
  header: Header,
  genome?: Genome,
): SavedPopulation['islands'] {
  const { length, objectives, notation } = header;
  const parse = notation ? genome?.parse?.bind(genome) : undefined;
  if (notation && (!parse || genome?.length !== length)) {
    throw new InputError(
      'The population file is in the notation of its genome, so it needs that genome to be read.',
    );
  }
  // Every number takes two bytes or more, so a wrong header cannot make this allocate without bound.
  if (2 * sum(header.islands) * (objectives + (parse ? 0 : length)) > lines.bytes.length) {
    throw damaged('it is shorter than its header says');
  }
  const islands = header.islands.map((size) => {
    const genes = new STORAGE[header.genes](size * length);
    const fitness = new Float64Array(size * objectives);
    for (let index = 0; index < size; index++) {
      const line = lines.next();
      if (line === undefined || line === LAST_LINE)
        throw damaged('it is shorter than its header says');
      try {
        const bar = line.indexOf('|');
        if (bar < 0) throw new Error('there is no | after the fitness');
        fitness.set(parseNumbers(line.slice(0, bar), objectives), index * objectives);
        const text = line.slice(bar + 1).trim();
        if (parse) parse(text, genes, index * length);
        else writeNumbers(parseNumbers(text, length), genes, index * length, length);
      } catch (error) {
        throw damaged(`on line ${lines.number}, ${messageOf(error).replace(/\.$/, '')}`);
      }
    }
    return { genes, fitness };
  });
  if (lines.next() !== LAST_LINE)
    throw damaged(`"${LAST_LINE}" does not follow the last individual`);
  for (let line = lines.next(); line !== undefined; line = lines.next()) {
    if (line.trim() !== '') throw damaged(`line ${lines.number} comes after "${LAST_LINE}"`);
  }
  return islands;
}

function formatNumbers(values: Genes, at: number, count: number): string {
  const format = values instanceof Float32Array ? shortestFloat32 : String;
  return Array.from(values.subarray(at, at + count), (value) => format(value)).join(' ');
}

/** 0.1 and not 0.10000000149011612. Nine digits always read back as the same f32. */
function shortestFloat32(value: number): string {
  const short = Number(value.toPrecision(7));
  return String(Math.fround(short) === value ? short : Number(value.toPrecision(9)));
}

function parseNumbers(text: string, count: number): number[] {
  const words = text.match(/\S+/g) ?? [];
  if (words.length !== count)
    throw new Error(`there are ${words.length} numbers in place of ${count}`);
  return words.map((word) => {
    if (word === 'NaN' || !Number.isNaN(Number(word))) return Number(word);
    throw new Error(`${JSON.stringify(word.slice(0, 40))} is not a number`);
  });
}
