import {
  describeModel,
  modelFromJson,
  type Model,
  type ModelDescription,
  readModel,
  type TermDescription,
  wowa,
} from 'wowa-gpu';
import { hasCourse } from '../../../src/wording/terms.js';

const QUANTIFIER_STEPS = 128;

export interface PlotPoint {
  x: number;
  y: number;
}

/** What the page shows of a model. */
export interface ModelView {
  /** The text of its file, as `wowa train --out` writes it. */
  file: string;
  columns: string[];
  target?: string;
  positive?: string;
  weights?: { names: string[]; p: number[]; w: number[]; quantifier: PlotPoint[] };
  /** What each term does, if some are more than a rising or a falling curve. */
  terms?: TermDescription[];
  /** A formula, a list of rules, or the genes of a WGSL function. */
  text?: string;
  /** How it is to be read, and what it does to its inputs first, in sentences. */
  remarks: string[];
  /** The inputs in which a rise counts for less. */
  turned: string[];
  threshold?: number;
  hasTypicalRow: boolean;
}

export function fileOf(model: Model): string {
  return `${JSON.stringify(model, null, 2)}\n`;
}

export function modelOf(file: string): Model {
  return modelFromJson(JSON.parse(file));
}

export function describe(model: Model): ModelView {
  const { weights, lines, reading, preparation, turned, terms } = describeModel(model);
  const remarks = [...(reading ? [reading] : []), ...preparation];
  const { columns, target, positive, threshold } = model;
  const view = {
    file: fileOf(model),
    columns,
    target,
    positive,
    remarks,
    terms: terms.some(hasCourse) ? terms : undefined,
    turned,
    threshold,
    hasTypicalRow: !!model.typical,
  };
  if (!weights) return { ...view, text: lines.join('\n') };
  const { p, w } = weights;
  const names = terms.map(({ name }) => name);
  return { ...view, weights: { names, p, w, quantifier: quantifierOf(weights) } };
}

export async function openModel(file: File): Promise<ModelView> {
  return describe(await readModel(file));
}

/** Q(x) is the operator's value when inputs of total weight x are 1, and the others 0. */
function quantifierOf({ w, interpolation }: NonNullable<ModelDescription['weights']>): PlotPoint[] {
  // With one input, Q is only ever read at its ends.
  if (w.length === 1) return [0, 1].map((x) => ({ x, y: x }));
  const values = w.map((_, input) => Number(input === 0));
  return Array.from({ length: QUANTIFIER_STEPS + 1 }, (_, step) => {
    const x = step / QUANTIFIER_STEPS;
    const p = w.map((_, input) => [x, 1 - x][input] ?? 0);
    return { x, y: wowa(w, p, values, { interpolation }) };
  });
}
