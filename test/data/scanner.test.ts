import fc from 'fast-check';
import { expect, it } from 'vitest';
import { POINT, scanNumber } from '../../src/data/read/scanner.js';
import { randomStream } from '../../src/support/random.js';

function scan(text) {
  const into = new Float64Array(1);
  return scanNumber(Buffer.from(`${text},`), 0, POINT, into, 0) === text.length ? into[0] : 'none';
}

it('rounds as Number does, at any number of digits', () => {
  const random = randomStream(1);
  const texts = Array.from({ length: 60_000 }, (_, turn) => {
    const value = (random() + random() / 2 ** 30 - 0.5) * 10 ** Math.floor(20 * random() - 8);
    const digits = 1 + (turn % 24);
    return [String(value), value.toExponential(digits), value.toFixed(digits)][(turn >> 5) % 3];
  });
  expect(texts.filter((text) => !Object.is(scan(text), Number(text)))).toEqual([]);
});

it('rounds as Number does, just beside and on the middle of two doubles', () => {
  const whole = fc.integer({ min: 2 ** 46, max: 2 ** 47 });
  const property = fc.property(whole, fc.nat(63), fc.constantFrom(-1, 0, 1), (start, step, off) => {
    // Doubles of this size are 1/64 apart.
    const text = `${start}.${String(78_125 * (2 * step + 1) + off).padStart(7, '0')}`;
    expect(scan(text)).toBe(Number(text));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

it.each(['', '-', '007', '.5', '1.', '1e', '1e+', '1e999', '1234567890123456', '0x1'])(
  'leaves %j to the reader of text',
  (text) => expect(scan(text)).toBe('none'),
);
