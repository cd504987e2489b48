// Takes a model's rows in batches, in constant memory, and concludes at the end whether they have
// changed since training. How the rows are cut into batches changes nothing.
import { batchesOf } from '../../data/batches/batches.js';
import type { Matrix } from '../../data/dataset.js';
import { inputValues } from '../../data/preparation/statistics.js';
import { notify, type OnNotice } from '../../support/notices.js';
import { below, randomStream } from '../../support/random.js';
import type { Model } from '../model/model.js';
import { type Gathered, inputShifts, monitoringOf } from './conclude.js';
import { SAMPLE_ROWS, scalesInQueries } from './contributions.js';
import { binnerOf, type Bins } from './histogram.js';
import { seenValues } from './profile.js';
import type { Monitoring } from './result.js';
import { Tally } from './tally.js';
import { binsFromScaling } from './unprofiled.js';

/** A gap is a document that was not retrieved, and the level of the scores differs with each query. */
const HARMLESS_IN_QUERIES = ['empty', 'unit', 'out-of-range'];

export class Watch {
  readonly #model: Model;
  readonly #bins: readonly Bins[];
  readonly #inputs: Tally[];
  readonly #score: Tally;
  readonly #sample: Float64Array;
  readonly #random = randomStream(0, 'watch');
  #rows = 0;
  #flagged = 0;

  constructor(model: Model) {
    const { columns, profile } = model;
    this.#model = model;
    this.#bins = profile?.inputs ?? columns.map((_, input) => binsFromScaling(model, input));
    this.#inputs = this.#bins.map(
      (bins, input) => new Tally(binnerOf(bins, seenValues(model, input))),
    );
    this.#score = new Tally(binnerOf(profile?.score ?? { values: [], cuts: [] }));
    this.#sample = new Float64Array(SAMPLE_ROWS * columns.length);
  }

  /** Takes the values of each of the model's columns, with NaN for a gap. Only `conclude` needs the scores. */
  add(columns: readonly Float64Array[], scores?: Float64Array): void {
    for (const batch of batchesOf(...columns, ...(scores ? [scores] : []))) {
      const arrays = batch.slice(0, -1) as Float64Array[];
      this.#addBatch(arrays.slice(0, columns.length), arrays.at(columns.length));
    }
  }

  #addBatch(columns: readonly Float64Array[], scores: Float64Array | undefined): void {
    const { preparation, threshold = Infinity } = this.#model;
    // Such a model was trained on whole rows alone, and the others may be of another sort.
    const skipped = preparation?.missing === 'drop' ? rowsWithGaps(columns) : undefined;
    columns.forEach((values, input) => this.#inputs[input].add(values, skipped));
    if (scores) this.#score.add(scores);
    for (const score of scores ?? []) if (score >= threshold) this.#flagged++;
    // Vitter's algorithm R.
    for (let row = 0; row < columns[0].length; row++) {
      const place = ++this.#rows <= SAMPLE_ROWS ? this.#rows - 1 : below(this.#rows, this.#random);
      for (let input = 0; place < SAMPLE_ROWS && input < columns.length; input++) {
        this.#sample[place * columns.length + input] = columns[input][row];
      }
    }
  }

  /** Names each input that has plainly broken. */
  notifyFaults(onNotice: OnNotice | undefined): void {
    for (const { column, fault } of onNotice ? inputShifts(this.#model, this.#gathered()) : []) {
      if (fault && !(scalesInQueries(this.#model) && HARMLESS_IN_QUERIES.includes(fault.kind)))
        notify(onNotice, 'broken-input', fault.message, column);
    }
  }

  conclude(): Monitoring {
    return monitoringOf(this.#model, this.#gathered());
  }

  #gathered(): Gathered {
    const [rows, inputs] = [Math.min(this.#rows, SAMPLE_ROWS), this.#inputs.length];
    const sample: Matrix = { rows, inputs, values: this.#sample.subarray(0, rows * inputs) };
    return {
      rows: this.#rows,
      inputs: this.#inputs.map((tally, input) => ({
        tally,
        bins: this.#bins[input],
        sample: inputValues(sample, input),
      })),
      score: this.#score,
      flagged: this.#flagged,
      sample,
    };
  }
}

function rowsWithGaps(columns: readonly Float64Array[]): Uint8Array {
  const marks = new Uint8Array(columns[0].length);
  for (const values of columns)
    values.forEach((value, row) => (marks[row] |= +Number.isNaN(value)));
  return marks;
}
