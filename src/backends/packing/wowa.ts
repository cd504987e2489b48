import type { Dataset } from '../../data/dataset.js';
import { factorise, type Factor, factorPays } from './factor.js';
import { frameOf } from './frame.js';
import { groupEqual, orderByKey } from './group.js';
import { type Chains, findLevels, type RowLevels, NARROW_INPUTS, newChains } from './levels.js';
import { type ScoreFrame, inFrame, type MergedRows, reorderRows } from './rows.js';

/** With more inputs than 16 bits have, a table pays if it has at most this many subsets for a term. */
const SUBSETS_PER_TERM = 0.7;

/** Rows as their distinct values, each with the subset of inputs that reach it. */
export interface TableForm<Indices extends Chains = Uint16Array> {
  readonly form: 'table';
  readonly rows: MergedRows;
  /** The subsets that occur, a bit for each input. The first is the full set. */
  readonly subsets: Uint32Array;
  /** The most distinct values in a row. Shorter rows end in zeros, with the full set. */
  readonly depth: number;
  /** `depth` values a row, largest first. */
  readonly values: Float32Array;
  /** Each value's index in `subsets`. Rows with the same chain are neighbours. */
  readonly chains: Indices;
  /** How many such groups of neighbours there are. */
  readonly groups: number;
}

/** Rows sorted, for data so wide that few rows share a subset. */
export interface DirectForm {
  readonly form: 'direct';
  readonly rows: MergedRows;
  /** Each row's values, largest first. */
  readonly values: Float32Array;
  /** The input that each value belongs to. */
  readonly order: Uint8Array;
}

/** No rows at all: distance as a quadratic form in the table of Q. */
export interface FactorForm extends Factor {
  readonly form: 'factor';
  readonly rows: MergedRows;
}

/** The data as the WOWA kernels of both backends read it. Each row is sorted once, here. */
export type PackedWowa<Indices extends Chains = Uint16Array> =
  TableForm<Indices> | DirectForm | FactorForm;

/** Picks the cheapest form from the data's shape. Tests and benchmarks can ask for one. */
export function packWowa(
  dataset: Dataset,
  merged: MergedRows,
  form?: PackedWowa['form'],
): PackedWowa;
/** For kernels that also take the wider chains of more inputs. */
export function packWowa(
  dataset: Dataset,
  merged: MergedRows,
  form: PackedWowa['form'] | undefined,
  mostTabulatedInputs: number,
): PackedWowa<Chains>;
export function packWowa(
  dataset: Dataset,
  merged: MergedRows,
  form?: PackedWowa['form'],
  mostTabulatedInputs = NARROW_INPUTS,
): PackedWowa<Chains> {
  const frame = frameOf(dataset, merged);
  const rows = inFrame(merged, frame);
  const order = sortInputs(dataset, rows);
  const tabulates = form !== 'direct' && dataset.inputs <= mostTabulatedInputs;
  const levels = tabulates ? findLevels(dataset, rows, order, frame) : undefined;
  if (!levels || !(form || tablePays(levels))) {
    return { form: 'direct', rows, order, values: sortedValues(dataset, rows, order, frame) };
  }
  if (rows.metric.euclidean && (form ? form === 'factor' : factorPays(levels))) {
    const factor = factorise(levels, rows);
    return { form: 'factor', rows: inFrame(merged, frame, factor.residual), ...factor };
  }
  return groupRows(levels, rows);
}

function tablePays({ stride, subsets, terms }: RowLevels): boolean {
  return stride <= NARROW_INPUTS || subsets.length <= SUBSETS_PER_TERM * terms;
}

/** Each row's inputs from the largest value down. Equal values go by input, in every row alike. */
function sortInputs({ values, inputs }: Dataset, { count, sources }: MergedRows): Uint8Array {
  const order = new Uint8Array(count * inputs);
  const places = new Int32Array(inputs);
  for (let row = 0; row < count; row++) {
    const from = sources[row] * inputs;
    const to = row * inputs;
    // Counting who comes before has no branch to mispredict, as insertion has.
    for (let input = 0; input < inputs; input++) {
      const value = values[from + input];
      let place = 0;
      for (let other = 0; other < input; other++) {
        const passes = +(values[from + other] < value);
        places[other] += passes;
        place += passes ^ 1;
      }
      places[input] = place;
    }
    for (let input = 0; input < inputs; input++) order[to + places[input]] = input;
  }
  return order;
}

function sortedValues(
  { values, inputs }: Dataset,
  { count, sources }: MergedRows,
  order: Uint8Array,
  { centre, scale }: ScoreFrame,
): Float32Array {
  const sorted = new Float32Array(order.length);
  for (let row = 0, at = 0; row < count; row++) {
    for (let place = 0; place < inputs; place++, at++) {
      sorted[at] = (values[sources[row] * inputs + order[at]] - centre) / scale;
    }
  }
  return sorted;
}

function groupRows(levels: RowLevels, rows: MergedRows): TableForm<Chains> {
  const { subsets, stride, depth } = levels;
  // Anchors come first and have groups of their own, so they still do when sorted by group.
  const sides = new Uint8Array(rows.count).fill(1, rows.anchors);
  const { groupOf, firsts } = groupEqual(levels.chains, stride, sides);
  const grouped = orderByKey(groupOf, firsts.length);
  const order = rows.bounds ? withinBounds(grouped, rows.bounds) : grouped;
  let groups = 1;
  for (let at = 1; at < order.length; at++)
    groups += +(groupOf[order[at]] !== groupOf[order[at - 1]]);
  const values = new Float32Array(rows.count * depth);
  const chains = newChains(stride, rows.count * depth);
  const distinct = new Float64Array(depth);
  // Rows are read in their own order, since scattered writes cost less than scattered reads.
  const places = new Uint32Array(rows.count);
  for (let place = 0; place < rows.count; place++) places[order[place]] = place;
  for (let row = 0; row < rows.count; row++) {
    const count = levels.read(row, distinct);
    const to = places[row] * depth;
    for (let level = 0; level < count; level++) {
      values[to + level] = distinct[level];
      chains[to + level] = levels.chains[row * stride + level];
    }
  }
  return {
    form: 'table',
    rows: reorderRows(rows, order),
    subsets,
    depth,
    values,
    chains,
    groups,
  };
}

/** The rows in this order, as far as they can be without crossing a bound. */
function withinBounds(order: Uint32Array, bounds: Uint32Array): Uint32Array {
  const stretchOf = new Uint32Array(order.length);
  for (let at = 1; at < bounds.length; at++) stretchOf.fill(at, bounds[at - 1], bounds[at]);
  const stretches = order.map((row) => stretchOf[row]);
  return orderByKey(stretches, bounds.length).map((place) => order[place]);
}
