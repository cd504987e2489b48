import { termNames } from '../../data/preparation/terms.js';
import { adoptPopulation } from '../../evolution/config/from.js';
import { planSearch } from '../../evolution/config/plan.js';
import type { EvolutionPlan } from '../../evolution/engine/engine.js';
import { refusal } from '../../support/errors.js';
import { isSavedPopulation } from '../../evolution/files/saved.js';
import type { Family } from '../../models/family.js';
import { kindOf, type ModelParameters } from '../../models/kinds.js';
import { withRanks } from '../../models/wowa/quantifier.js';
import { normalised } from '../../support/arrays.js';
import type { FittedTerms } from '../inputs.js';
import type { Penalty } from '../learner/penalty.js';
import { searchDefaults } from './defaults.js';
import { directionOf, type Objective, respelt } from '../objectives.js';
import type { TrainSettings } from '../options.js';

/** Turns the options into a configuration of the engine. */
export function planEvolution(
  family: Family<ModelParameters>,
  objectives: readonly Objective[],
  learned: FittedTerms,
  settings: TrainSettings,
  penalty: Penalty | undefined,
): EvolutionPlan<Float32Array> {
  const { seed, from } = settings;
  const defaults = { ...searchDefaults(family, objectives), ...settings.defaults?.search };
  // One model is no population, so by default the rest are drawn.
  const start = from || settings.shortfall ? undefined : penalty?.start;
  const single = from ? !isSavedPopulation(from) : start;
  const shortfall = settings.shortfall ?? (single ? 'fill' : undefined);
  return planSearch(
    { ...settings, shortfall },
    {
      genome:
        (start && objectives.length === 1 && family.regulariser?.around?.(start)) || family.genome,
      directions: objectives.map(directionOf),
      seed,
      defaults,
      goals: goalsOf(settings.goals, objectives),
      from: from ? startingGenes(from, family, learned) : start && [start],
    },
  );
}

/** What the genes of a saved population stand for. */
export function populationLabel(family: Family<ModelParameters>, names: readonly string[]): string {
  return `${family.kind} of ${names.join(', ')}`;
}

function goalsOf(
  goals: TrainSettings['goals'],
  objectives: readonly Objective[],
): (number | null)[] | undefined {
  if (!goals) return undefined;
  const stray = Object.keys(goals).find((name) => !objectives.includes(respelt(name) as Objective));
  if (stray)
    throw refusal(`goals.${stray}`, `is not among the objectives, ${objectives.join(', ')}`);
  const named = new Map(Object.entries(goals).map(([name, goal]) => [respelt(name), goal]));
  return objectives.map((objective) => named.get(objective) ?? null);
}

/** The genes of the option `from`, if that is one model. */
export function startingModel(
  from: TrainSettings['from'],
  family: Family<ModelParameters>,
  learned: FittedTerms,
): Float32Array | undefined {
  return from && !isSavedPopulation(from) ? startingGenes(from, family, learned)[0] : undefined;
}

function startingGenes(
  from: NonNullable<TrainSettings['from']>,
  family: Family<ModelParameters>,
  { columns, names, weights: learned }: FittedTerms,
): Float32Array[] {
  if (isSavedPopulation(from)) {
    const label = populationLabel(family, names);
    if ((from.label ?? label) === label) return adoptPopulation(from, family.genome);
    throw refusal('from', `is a population for "${from.label}", but this run is for "${label}"`);
  }
  if (from.kind !== family.kind)
    throw refusal('from', `is a ${String(from.kind)} model, not a ${family.kind} one`);
  const own = termNames(from);
  const places = own.map((name) => names.indexOf(name));
  if (places.length === names.length && !places.includes(-1)) return [family.encode(from, places)];
  if (from.columns.length !== columns.length || !from.columns.every((it) => columns.includes(it))) {
    const [theirs, ours] = [from.columns, columns].map((all) => all.join(', '));
    throw refusal('from', `is a model of ${theirs}, but the inputs are ${ours}`);
  }
  // The inputs are the same, but each run chooses its own pairs.
  const weights = kindOf(from).weights?.(from);
  if (weights) {
    const p = normalised(names.map((name, at) => weights.p[own.indexOf(name)] ?? learned.p[at]));
    const w = withRanks(weights.w, names.length);
    return [
      family.encode({ ...weights, w, p: p.every(Number.isFinite) ? p : [...learned.p] }, [
        ...names.keys(),
      ]),
    ];
  }
  const lost = (kindOf(from).heeded?.(from, own.length) ?? [...own.keys()]).find(
    (at) => places[at] < 0,
  );
  if (lost === undefined) return [family.encode(from, places)];
  throw refusal('from', `reads the pair ${own[lost]}, which this run has not chosen`);
}
