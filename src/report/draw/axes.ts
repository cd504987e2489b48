import { percent, short } from './format.js';

export interface ChartAxis {
  /** Where a value lies, from 0 to 1. */
  readonly place: (value: number) => number;
  readonly ticks: readonly (readonly [value: number, label: string])[];
}

export const SHARES: ChartAxis = {
  place: (share) => share,
  ticks: [0, 0.25, 0.5, 0.75, 1].map((share) => [share, `${100 * share}%`]),
};

/** With about `count` ticks at round numbers. */
export function linearAxis(from: number, to: number, count = 4): ChartAxis {
  if (!(to > from)) return { place: () => 0.5, ticks: [[from, short(from)]] };
  // Halved, so that the widest range of doubles does not overflow.
  const half = to / 2 - from / 2;
  const rough = half / (count / 2);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power * 1.4 >= rough) ?? 10);
  const first = Math.ceil(from / step - 1e-9);
  const length = Math.min(Math.floor(to / step + 1e-9) - first + 1, 2 * count);
  const values = Array.from({ length }, (_, at) => (first + at) * step);
  return { place: (value) => (value / 2 - from / 2) / half, ticks: labelled(values) };
}

/** For values above 0, with ticks at powers of ten. */
export function logAxis(from: number, to: number, count = 4): ChartAxis {
  const [low, high] = [Math.log10(from), Math.log10(to)];
  const step = Math.ceil((high - low) / count);
  const powers: number[] = [];
  for (let power = Math.floor(high / step) * step; power >= low - 1e-9; power -= step) {
    powers.unshift(Number(`1e${power}`));
  }
  return {
    place: (value) => (Math.log10(value) - low) / (high - low),
    ticks: labelled(powers.length < 2 ? [from, to] : powers),
  };
}

/** Shares from 10^−decades up to 1. */
export function rareSharesAxis(decades: number): ChartAxis {
  const { place, ticks } = logAxis(10 ** -decades, 1);
  return { place, ticks: ticks.map(([share]) => [share, percent(share).replace('.0%', '%')]) };
}

/** Puts the values at even steps, however far apart they are. */
export function steppedAxis(values: readonly number[]): ChartAxis {
  const last = values.length - 1;
  const shown = [...new Set([0, 1, 2, 3].map((third) => Math.round((third * last) / 3)))];
  return {
    place: (value) => values.indexOf(value) / last,
    ticks: labelled(shown.map((at) => values[at])),
  };
}

/** With the fewest digits that tell the ticks apart and do not move them. */
export function labelled(values: readonly number[]): ChartAxis['ticks'] {
  const isNear = (value: number, at: number, digits: number): boolean => {
    const gap = Math.abs(value - (values[at + 1] ?? values[at - 1] ?? 0));
    return Math.abs(Number(value.toPrecision(digits)) - value) <= gap / 20;
  };
  let digits = 2;
  while (digits < 10 && !values.every((value, at) => isNear(value, at, digits))) digits++;
  return values.map((value) => [value, short(value, digits)]);
}
