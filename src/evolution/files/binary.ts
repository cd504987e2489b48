import { bytesOf, concatenate, sum } from '../../support/arrays.js';
import type { SavedPopulation } from './saved.js';
import { damaged, type Header, type Lines, STORAGE } from './format.js';

const CHECKSUM_BYTES = 4;

/** After the opening lines: each island's genes and fitness, little-endian, and then a checksum. */
export function writeBinary(opening: Uint8Array, { islands }: SavedPopulation): Uint8Array {
  const arrays = islands.flatMap(({ genes, fitness }) => [genes, fitness]);
  const bytes = concatenate([opening, ...arrays.map(bytesOf), new Uint8Array(CHECKSUM_BYTES)]);
  const end = bytes.length - CHECKSUM_BYTES;
  new DataView(bytes.buffer).setUint32(end, checksum(bytes, end), true);
  return bytes;
}

export function readBinary({ bytes, offset }: Lines, header: Header): SavedPopulation['islands'] {
  const { length, objectives, islands } = header;
  const Storage = STORAGE[header.genes];
  const end = offset + sum(islands) * (length * Storage.BYTES_PER_ELEMENT + objectives * 8);
  if (bytes.length !== end + CHECKSUM_BYTES) {
    throw damaged(
      `it has ${bytes.length} bytes, where its header calls for ${end + CHECKSUM_BYTES}`,
    );
  }
  const stored = new DataView(bytes.buffer, bytes.byteOffset).getUint32(end, true);
  if (stored !== checksum(bytes, end)) throw damaged('its checksum is wrong');
  let at = offset;
  return islands.map((size) => {
    const island = {
      genes: new Storage(size * length),
      fitness: new Float64Array(size * objectives),
    };
    for (const { buffer } of [island.genes, island.fitness]) {
      new Uint8Array(buffer).set(bytes.subarray(at, (at += buffer.byteLength)));
    }
    return island;
  });
}

/** 32-bit FNV-1a. */
function checksum(bytes: Uint8Array, end: number): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < end; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return hash >>> 0;
}
