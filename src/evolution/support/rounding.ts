/** 0.29 × 100 is 28.999…, which has to count as 29. */
const SLACK = 1e-9;

export function floorOf(value: number): number {
  return Math.floor(value + SLACK);
}

export function ceilingOf(value: number): number {
  return Math.ceil(value - SLACK);
}
