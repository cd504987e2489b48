// PostgreSQL fails a whole query when a result overflows, or underflows to 0. These give the largest
// number or 0 in its place. Each repeats its operands, so those should be columns or short.
import { indented, lines } from './text.js';

const LEAST = Number.MIN_VALUE;
const MOST = Number.MAX_VALUE;

export function half(a: string): string {
  return `CASE WHEN abs(${a}) <= ${LEAST} THEN 0 ELSE ${a} / 2 END`;
}

export function plus(a: string, b: string): string {
  return lines(
    `CASE WHEN sign(${a}) = sign(${b}) AND abs(${a}) >= ${MOST} - abs(${b})`,
    `  THEN sign(${a}) * ${MOST} ELSE ${a} + ${b} END`,
  );
}

/** `a * share`, for a share of about 1 at most. */
export function part(a: string, share: string): string {
  return `CASE WHEN abs(${a}) < ${LEAST} / nullif(abs(${share}), 0) THEN 0 ELSE ${a} * ${share} END`;
}

export function times(a: string, b: string): string {
  return lines(
    `CASE WHEN abs(${b}) <= 1 THEN`,
    indented(part(a, b), '    '),
    `  WHEN abs(${a}) >= ${MOST} / abs(${b}) THEN sign(${a}) * sign(${b}) * ${MOST}`,
    `  ELSE ${a} * ${b} END`,
  );
}

/** `a / b`, for a `b` that is not negative. */
export function over(a: string, b: string): string {
  return lines(
    `CASE WHEN ${b} > 1 THEN CASE WHEN abs(${a}) < ${LEAST} * ${b} THEN 0 ELSE ${a} / ${b} END`,
    `  WHEN abs(${a}) >= ${MOST} * ${b} THEN sign(${a}) * ${MOST}`,
    `  ELSE ${a} / ${b} END`,
  );
}
