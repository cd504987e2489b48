import { modelOf } from './models.js';

export const FLEXIBLE_COLUMNS = ['a', 'b', 'kind', 'shop'];
export const TERMS = 9;

const line = (from, to) => ({ from, to });
const level = (height) => line([0], [height]);
const WORDS = ['Benign', 'malicious', '3', 'True', '0.30000000000000004'];

/** A model with each shape of term and each sort of pair. `reading` is that of the column of words. */
export function flexibleModel(
  { missing = 'learn', columns = FLEXIBLE_COLUMNS, ...more } = {},
  reading = {},
) {
  const { words = WORDS } = reading;
  const meetingGaps = (curve, column) => {
    if (missing === 'error' || missing === 'drop') return curve;
    if (missing === 'learn' || column > 1) return { ...curve, blank: 0.45 };
    return { ...curve, fill: missing === 'zero' ? 0 : 0.3 };
  };
  const worths = words.map((_, at) => [0.1, 0.9, 0.3, 0.7][at] ?? 0.4 - at / 100);
  const inputs = [
    { scaling: line([0, 12.0031, 40], [0.2, 1, 0]), codes: line([-8, -7, 0.61], [0.1, 0.9, 0.6]) },
    { scaling: line([0, 3], [0.8, 0.1]) },
    { category: true, scaling: level(0.5), codes: line([...words.keys()], worths) },
    { category: true, scaling: level(0.5), codes: line([1, 3, 17], [0.2, 0.5, 1]) },
  ];
  const up = { scaling: line([0.25, 0.40003], [0, 1]), codes: line([-7], [1]) };
  const down = { scaling: line([1, 3], [1, 0]) };
  const among = (from, to) => ({ scaling: level(0.5), codes: line(from, to) });
  const pair = (own, sides, join, scaling) => ({
    columns: own,
    sides: sides.map((side, at) => meetingGaps(side, own[at])),
    join,
    scaling,
  });
  const pairs = [
    pair([0, 1], [up, down], 'product', line([0, 1], [0.3, 0.9])),
    pair([0, 1], [{ scaling: line([2, 12], [1, 0]) }, down], 'product', line([0, 1], [0.6, 0.2])),
    pair(
      [2, 3],
      [among([0, 1, 2], [0, 1, 0]), among([1, 2, 17], [1, 0, 1])],
      'product',
      line([0, 1], [0.4, 1]),
    ),
    pair(
      [0, 1],
      [{ scaling: line([-8, 22], [-1, 2]) }, { scaling: line([0, 4], [-1, 3]) }],
      'product',
      line([-3, 6], [0, 1]),
    ),
    pair(
      [0, 1],
      [{ scaling: line([0, 1, 40], [0, 0.5, 1]) }, { scaling: line([0, 3], [0, 1]) }],
      'difference',
      line([-1, 0, 1], [0, 0.7, 1]),
    ),
  ];
  const rising = Array.from({ length: TERMS }, (_, at) => 2 + at);
  return modelOf(columns, {
    version: 3,
    ...(!more.kind && { kind: 'wowa', interpolation: 'torra', w: rising, p: rising.toReversed() }),
    preparation: { missing, scale: 'curve', inputs: inputs.map(meetingGaps), pairs },
    reading: [{ column: columns[2], words, ...reading }],
    ...more,
  });
}
