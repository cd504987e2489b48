import type { WowaSpec } from '../../../models/wowa/family.js';
import { INTERPOLATIONS } from '../../../models/wowa/quantifier.js';
import type { Problem } from '../../backend.js';
import { toPanels } from '../../packing/factor.js';
import { mergeRows } from '../../packing/rows.js';
import { type PackedWowa, packWowa } from '../../packing/wowa.js';
import { metricNanoseconds } from '../metric.js';
import { type PlannedTask, type Task, taskRows } from '../task.js';

const PANEL_ROWS = 2;

// Rough costs in nanoseconds.
const PER_INPUT = 10;
const PER_QUANTIFIER_VALUE = 4;
const PER_TERM = 0.25;

export function planWowa(
  problem: Problem,
  { interpolation }: WowaSpec,
  form?: PackedWowa['form'],
): PlannedTask {
  const { inputs } = problem.dataset;
  const { rows: merged, ...packed } = packWowa(problem.dataset, mergeRows(problem), form);
  const spec = {
    kind: 'wowa',
    inputs,
    interpolation: INTERPOLATIONS.indexOf(interpolation),
  } as const;
  const planned = (task: Omit<Task, 'genes'>, nanoseconds: number): PlannedTask => ({
    task: { ...task, genes: 2 * inputs },
    fitnessOf: merged.fitnessOf,
    nanoseconds: PER_INPUT * inputs + metricNanoseconds(task.rows) + nanoseconds,
  });

  if (packed.form === 'factor') {
    const { subsets } = packed;
    const factor = toPanels(packed, PANEL_ROWS);
    const panels = factor.length / (PANEL_ROWS * subsets.length);
    const none = { count: 0, weights: new Float64Array(), targets: new Float64Array() };
    return planned(
      {
        rows: taskRows({ ...merged, ...none }),
        model: { ...spec, form: 'factor', subsets, factor, panels },
      },
      PER_QUANTIFIER_VALUE * subsets.length + (PER_TERM * factor.length) / 4,
    );
  }
  const quantified = packed.form === 'table' ? packed.subsets : packed.values;
  return planned(
    { rows: taskRows(merged), model: { ...spec, ...packed } },
    PER_QUANTIFIER_VALUE * quantified.length + PER_TERM * packed.values.length,
  );
}
