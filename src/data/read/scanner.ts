const MINUS = 45;
const PLUS = 43;
const ZERO = 48;
const SEMICOLON = 59;
const LOWER_E = 101;
export const POINT = 46;

/** Up to this many digits make a whole number that a double holds exactly. */
const EXACT_DIGITS = 15;
/** The powers of ten that a double holds exactly. */
const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** With more, a number may be small enough to print with an exponent. */
const PLAIN_DECIMALS = 6;
const SHORT_TEXT = 40;
/** No count of decimals gives such a spelling back: it has an exponent, or too many digits. */
export const IRREGULAR = 255;

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** Short texts that were seen lately, by their hash. Names of fields and labels come again and again. */
const recent = Array.from({ length: 1024 }, () => '');

/** The UTF-8 text between two positions, as a string that keeps nothing else in memory. */
export function textBetween(bytes: Uint8Array, from: number, to: number): string {
  const length = to - from;
  if (length > SHORT_TEXT) return decoder.decode(bytes.subarray(from, to));
  let hash = 0;
  let bits = 0;
  for (let at = from; at < to; at++) {
    hash = (31 * hash + bytes[at]) & (recent.length - 1);
    bits |= bytes[at];
  }
  if (bits > 127) return decoder.decode(bytes.subarray(from, to));
  const known = recent[hash];
  let same = known.length === length;
  for (let at = 0; same && at < length; at++) same = known.charCodeAt(at) === bytes[from + at];
  if (same) return known;
  return (recent[hash] = Reflect.apply(
    String.fromCharCode,
    null,
    bytes.subarray(from, to),
  ) as string);
}

/**
 * Reads the number at `start` into `into[slot]`, rounded as `Number` rounds it, and returns where
 * it ends. Making a string of each cell would take most of the time that a large file needs.
 *
 * It returns -1 unless the number is finite and written as JSON writes it, but for its decimal
 * `mark`, with at most 15 digits before that. So 007 and long identifiers keep their spelling.
 * `respelled[slot]` becomes 0 if the number prints as it is written. If it may not, as 1.10 does not,
 * that becomes the count of its decimals, or else {@link IRREGULAR}.
 */
export function scanNumber(
  bytes: Uint8Array,
  start: number,
  mark: number,
  into: Float64Array,
  slot: number,
  respelled?: Uint8Array,
): number {
  const negative = bytes[start] === MINUS;
  const first = negative ? start + 1 : start;
  let at = first;
  let high = 0;
  let digit = bytes[at] - ZERO;
  for (; digit >= 0 && digit <= 9; digit = bytes[++at] - ZERO) high = 10 * high + digit;
  const whole = at - first;
  if (whole === 0 || whole > EXACT_DIGITS || (whole > 1 && bytes[first] === ZERO)) return -1;

  let low = 0;
  let lowDigits = 0;
  let power = 0;
  let decimals = 0;
  let differs = 0;
  if (digit + ZERO === mark) {
    const fraction = ++at;
    digit = bytes[at] - ZERO;
    for (; digit >= 0 && digit <= 9 && high < 1e14; digit = bytes[++at] - ZERO) {
      high = 10 * high + digit;
    }
    // All ones or all zeros. A branch on the last digit would be mispredicted in one cell of ten.
    differs = mark === POINT ? ((bytes[at - 1] ^ ZERO) - 1) >> 31 : -1;
    decimals = at - fraction;
    // Most numbers end here, at one of the usual separators.
    if ((digit < 0 || digit === SEMICOLON - ZERO) && decimals > 0 && decimals <= PLAIN_DECIMALS) {
      into[slot] = (negative ? -high : high) / POWERS[decimals];
      if (respelled) respelled[slot] = decimals & differs;
      return at;
    }
    for (; digit >= 0 && digit <= 9; digit = bytes[++at] - ZERO, lowDigits++) {
      low = 10 * low + digit;
    }
    if (at === fraction) return -1;
    power = fraction - at;
    if (lowDigits > 0) {
      decimals = IRREGULAR;
      differs = mark !== POINT || bytes[at - 1] === ZERO ? -1 : 0;
    }
  }
  if (((digit + ZERO) | 32) === LOWER_E) {
    const sign = bytes[++at];
    if (sign === MINUS || sign === PLUS) at++;
    const digits = at;
    let exponent = 0;
    for (digit = bytes[at] - ZERO; digit >= 0 && digit <= 9; digit = bytes[++at] - ZERO) {
      exponent = 10 * exponent + digit;
    }
    if (at === digits) return -1;
    power += sign === MINUS ? -exponent : exponent;
    decimals = IRREGULAR;
    differs = -1;
  }

  let value = NaN;
  if (power <= 0 && power > -POWERS.length && lowDigits <= 7) {
    value =
      lowDigits === 0
        ? high / POWERS[-power]
        : divide(high, POWERS[lowDigits], low, POWERS[-power]);
  }
  if (Number.isNaN(value)) value = Number(textBetween(bytes, first, at).replace(',', '.'));
  if (value === Infinity) return -1;
  into[slot] = negative ? -value : value;
  if (!respelled) return at;
  // The tiny print with an exponent, and -0 without its sign.
  if (at - start > 1 && value < 1e-6) respelled[slot] = decimals || IRREGULAR;
  else respelled[slot] = decimals & differs;
  return at;
}

/**
 * (high · shift + low) / divisor, correctly rounded, or NaN where it lies too near the middle of
 * two doubles to tell. Each step's rounding error is itself a double, and is carried along.
 */
function divide(high: number, shift: number, low: number, divisor: number): number {
  const shifted = high * shift;
  const whole = shifted + low;
  const lost = productError(high, shift, shifted) + (low - (whole - shifted));
  const quotient = whole / divisor;
  const back = quotient * divisor;
  const rest = (whole - back - productError(quotient, divisor, back) + lost) / divisor;
  const value = quotient + rest * (1 + 1e-9);
  return value === quotient + rest * (1 - 1e-9) ? value : NaN;
}

/** What rounding took from `product`, which is a · b, by Dekker's splitting. */
function productError(a: number, b: number, product: number): number {
  const aTop = topHalf(a);
  const bTop = topHalf(b);
  return aTop * bTop - product + aTop * (b - bTop) + (a - aTop) * bTop + (a - aTop) * (b - bTop);
}

function topHalf(value: number): number {
  const scaled = value * (2 ** 27 + 1);
  return scaled - (scaled - value);
}
