/** Items sorted into groups of equal ones, numbered in order of first appearance. */
export interface Groups {
  readonly groupOf: Uint32Array;
  /** The first item of each group. */
  readonly firsts: Uint32Array;
}

/** Groups items that have the same `width` words, and the same tag if there are tags. */
export function groupEqual(
  words: Int32Array | Uint16Array | Uint32Array,
  width: number,
  tags?: Uint8Array,
): Groups {
  const count = words.length / width;
  // The hashes come first, so that the look-ups below can wait for memory side by side.
  const groupOf = new Uint32Array(count);
  const hashes = new Int32Array(groupOf.buffer);
  for (let item = 0; item < count; item++)
    hashes[item] = hash(words, item * width, width, tags ? tags[item] : 0);
  // Open addressing in typed arrays: a Map of text keys is ten times slower, and stops at 2^24.
  // A slot holds a group's number, counted from 1, under the high bits of its hash.
  const mask = 2 ** Math.ceil(Math.log2(2 * count)) - 1;
  const slots = new Int32Array(mask + 1);
  const firsts = new Uint32Array(count);
  let groups = 0;
  for (let item = 0; item < count; item++) {
    const mark = hashes[item] & ~mask;
    let slot = hashes[item] & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      if ((slots[slot] & ~mask) !== mark) continue;
      const other = firsts[(slots[slot] & mask) - 1];
      if (tags?.[item] === tags?.[other] && equal(words, item * width, other * width, width)) break;
    }
    if (slots[slot] === 0) {
      firsts[groups++] = item;
      slots[slot] = mark | groups;
    }
    groupOf[item] = (slots[slot] & mask) - 1;
  }
  return { groupOf, firsts: firsts.subarray(0, groups) };
}

/** The items in order of their keys, which are below `keyCount`. Equal keys keep their order. */
export function orderByKey(keys: ArrayLike<number>, keyCount: number): Uint32Array {
  const next = new Uint32Array(keyCount + 1);
  for (let item = 0; item < keys.length; item++) next[keys[item] + 1]++;
  for (let key = 1; key < keyCount; key++) next[key] += next[key - 1];
  const order = new Uint32Array(keys.length);
  for (let item = 0; item < keys.length; item++) order[next[keys[item]]++] = item;
  return order;
}

function hash(words: ArrayLike<number>, at: number, width: number, tag: number): number {
  let state = tag;
  for (let word = 0; word < width; word++) {
    state = Math.imul(state ^ words[at + word], 0x9e3779b1);
    state ^= state >>> 15;
  }
  state = Math.imul(state, 0x85ebca6b);
  return state ^ (state >>> 16);
}

function equal(words: ArrayLike<number>, a: number, b: number, width: number): boolean {
  for (let word = 0; word < width; word++) if (words[a + word] !== words[b + word]) return false;
  return true;
}
