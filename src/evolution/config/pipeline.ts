import * as v from 'valibot';
import { LIMITS } from '../../support/limits.js';
import {
  callback,
  choiceOf,
  numberBetween,
  numberFrom,
  oneOf,
  wholeNumber,
} from '../../support/schema.js';
import {
  CROSSOVERS,
  MUTATIONS,
  type Pipeline,
  type PipelineKinds,
  type SelectionKinds,
} from '../breeding/pipeline.js';
import { type EntriesOf, orFunction, taggedSchema } from '../support/tagged.js';

type Table<Kinds> = { [Type in keyof Kinds]: EntriesOf<Kinds[Type]> };

export const chance = v.optional(numberBetween(0, 1));
export const flag = v.optional(v.boolean());
export const headcount = wholeNumber(1, LIMITS.population);

const step: v.GenericSchema<Pipeline> = v.lazy(() => anyStep);
const source = v.optional(step);
const likelihood = chance;
const eta = v.optional(numberFrom(0));

function sources(min: number, exactly = false): v.GenericSchema {
  const wanted = `must hold ${min} ${exactly ? 'sources' : 'or more sources'}`;
  return v.pipe(
    v.array(v.lazy((input) => (choiceOf(['same'], input) ? oneOf(['same']) : step))),
    v.check(({ length }) => (exactly ? length === min : length >= min), wanted),
  );
}

const pair = sources(2, true);
const pairing = { source, sources: v.optional(pair), likelihood, toss: flag };

export const selectionKinds: Table<SelectionKinds> = {
  tournament: { size: v.optional(headcount) },
  roulette: {},
  'score-roulette': { distinct: flag },
  sus: {},
  truncation: {},
  random: {},
};

const pipelineKinds: Table<PipelineKinds> = {
  ...selectionKinds,
  selection: {},
  crossover: {
    ...pairing,
    method: v.optional(oneOf(CROSSOVERS)),
    chunk: v.optional(wholeNumber(1)),
    alwaysCut: flag,
    rate: v.optional(numberBetween(0, 0.5)),
    reach: v.optional(numberFrom(0)),
    eta,
  },
  'multi-crossover': { sources: sources(3), rate: chance, likelihood },
  splice: {
    ...pairing,
    points: v.optional(wholeNumber(1, 2)),
    minShare: chance,
    maxShare: chance,
    minLength: v.optional(wholeNumber(0)),
    tries: v.optional(wholeNumber(1)),
  },
  mutate: {
    source,
    likelihood,
    method: v.optional(oneOf(MUTATIONS)),
    rate: chance,
    persistence: v.optional(numberBetween(0, 0.999)),
    deviation: v.optional(numberFrom(0)),
    eta,
  },
  'duplicate-genes': { source, likelihood },
  fresh: {},
  choose: { sources: sources(1), weights: v.optional(v.array(numberFrom(0))), generateMax: flag },
  switch: { sources: pair, at: wholeNumber(1), generateMax: flag },
  'first-copy': { sources: pair },
  buffer: { source, count: headcount },
  force: { source, count: headcount },
  repeat: { source },
  check: { sources: pair, accept: callback(), tries: wholeNumber(1) },
  unique: { source, retries: v.optional(wholeNumber(0)), generateMax: flag },
  share: { shared: step, source: step },
  shared: {},
};

const anyStep = orFunction<Pipeline>(taggedSchema(pipelineKinds));

const DEEPEST = 100;
const tooDeep = v.custom<Pipeline>(() => false, `is nested more than ${DEEPEST} levels deep`);

export const pipelineSchema = v.lazy((input) => (nestsPast(input, DEEPEST) ? tooDeep : anyStep));

function nestsPast(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((inner) => nestsPast(inner, levels - 1));
}
