// Cuts the lists into the pieces that one thread takes, and plans how their tops are merged.

/** In place of where a top is stored, for a piece that ends its list. */
export const WHOLE_LIST = 0xffffffff;

/** The stored tops that one thread merges. */
const FAN_IN = 32;

/** What one dispatch does: each piece as the four words of `Piece` in rank.wgsl. */
export interface Level {
  readonly pieces: Uint32Array;
  /** The mean number of rows, or of stored tops, in a piece. */
  readonly meanLength: number;
}

/** The first level reads rows, and each other one the tops that were stored before it. */
export function planPieces(
  bounds: Uint32Array,
  pieceRows: number,
): { levels: Level[]; storedTops: number } {
  const levels: { words: number[]; length: number }[] = [];
  let storedTops = 0;
  for (let list = 0; 2 * list + 2 < bounds.length; list++) {
    let [first, end] = [bounds[2 * list], bounds[2 * list + 2]];
    for (let level = 0, count = 0; count !== 1; level++) {
      const own = (levels[level] ??= { words: [], length: 0 });
      count = Math.ceil((end - first) / (level === 0 ? pieceRows : FAN_IN));
      const cutAt = (piece: number): number => first + Math.floor(((end - first) * piece) / count);
      for (let piece = 0; piece < count; piece++) {
        own.words.push(cutAt(piece), cutAt(piece + 1), list, count > 1 ? storedTops++ : WHOLE_LIST);
      }
      own.length += end - first;
      [first, end] = [storedTops - count, storedTops];
    }
  }
  return {
    levels: levels.map(({ words, length }) => ({
      pieces: Uint32Array.from(words),
      meanLength: (4 * length) / words.length,
    })),
    storedTops,
  };
}
