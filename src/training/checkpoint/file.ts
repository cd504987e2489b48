import * as v from 'valibot';
import { BACKENDS } from '../../backends/backend.js';
import { concatenate } from '../../support/arrays.js';
import { isSavedPopulation, type SavedPopulation } from '../../evolution/files/saved.js';
import type { Genes } from '../../evolution/genomes/genome.js';
import { isRecord } from '../../evolution/support/tagged.js';
import { digest, DIGEST_LENGTH } from '../../support/digest.js';
import { InputError } from '../../support/errors.js';
import { fieldsOf } from '../../support/file-format.js';
import { pack, unpack } from '../../support/pack.js';
import { oneOf, satisfying, wholeNumber } from '../../support/schema.js';
import { metricsAmong, type Objective } from '../objectives.js';
import type { PortableOptions } from './portable.js';
import { type Defaults, defaultsSchema } from '../search/defaults.js';
import type { Outcome } from '../search/result.js';
import type { SearchState } from '../search/search.js';

const FORMAT = { format: 'wowa-gpu/checkpoint', version: 3 } as const;

/** What is kept of one search. */
export interface JournalEntry<G extends Genes = Float32Array> {
  state?: SearchState<G>;
  /** Of a fold that is finished. */
  outcome?: Outcome;
}

export interface Checkpoint<G extends Genes = Float32Array> {
  /** The version of wowa-gpu that wrote it. */
  release: string;
  /** Of `train`: the rows. */
  data?: { rows: number; inputs: number; digest: string };
  /** Of `optimise`: a digest of each part of the problem. */
  fitness?: Record<string, string | undefined>;
  options: PortableOptions;
  /** Those in force when the run began. The first release did not record them. */
  defaults?: Defaults;
  note?: unknown;
  /** Under `all` for the search on all rows, and under its number for each fold. */
  searches: Record<string, JournalEntry<G>>;
}

const count = wholeNumber(0);
const numbers = v.array(satisfying<number>('a number', (value) => typeof value === 'number'));
const population = v.object({
  genes: satisfying<Float32Array>('genes', (value) => ArrayBuffer.isView(value)),
  costs: v.instance(Float64Array),
  violations: v.optional(v.instance(Float64Array)),
  scored: v.instance(Uint8Array),
});
const backends = v.array(
  v.object({
    backend: oneOf(BACKENDS),
    adapter: v.nullable(v.object({ name: v.string(), software: v.boolean() })),
  }),
);
const island = v.object({
  population,
  memory: v.record(v.string(), numbers),
  champion: population,
  front: population,
  evaluations: count,
});
const state = v.object({
  evolution: v.object({ generation: count, islands: v.array(island) }),
  milestone: v.object({ generation: count, costs: numbers, violation: v.optional(v.number()) }),
  backends,
  seconds: v.number(),
});
const outcome = v.object({
  best: v.instance(Float32Array),
  front: v.optional(population),
  generations: count,
  evaluations: count,
  seconds: v.number(),
  stopped: oneOf(['generations', 'evaluations', 'patience']),
  backends,
  population: v.optional(satisfying<SavedPopulation>('a population', isSavedPopulation)),
});
const schema = v.object({
  release: v.string(),
  data: v.optional(v.object({ rows: count, inputs: count, digest: v.string() })),
  fitness: v.optional(v.record(v.string(), v.string())),
  options: v.record(v.string(), v.unknown()),
  defaults: v.optional(defaultsSchema),
  note: v.optional(v.unknown()),
  searches: v.record(
    v.string(),
    v.object({ state: v.optional(state), outcome: v.optional(outcome) }),
  ),
});

/** A line with the format and its version, a line with the digest of the rest, and MessagePack. */
export async function encodeCheckpoint(checkpoint: Checkpoint<Genes>): Promise<Uint8Array> {
  const body = pack(checkpoint);
  const opening = `${FORMAT.format} ${versionOf(checkpoint)}\n${await digest(body)}\n`;
  return concatenate([new TextEncoder().encode(opening), body]);
}

/** The lowest version whose readers cannot misread it. */
function versionOf({ fitness, options, defaults }: Checkpoint<Genes>): number {
  const newer = options.evaluations !== undefined || hasNewerStrategy([options, defaults?.search]);
  if (fitness || newer || options.reading || options.flexible || options.categories) return 3;
  if (metricsAmong([options.metric ?? []].flat() as Objective[]).some(({ depth }) => depth > 0))
    return 3;
  // A reader of version 2 would take the costs of scaled formulas for those of their bare genes.
  const scales = Reflect.get(defaults?.model ?? {}, 'linearScaling') === true;
  if (scales && [options.metric].flat().includes('distance')) return 3;
  // A reader of version 1 would take the costs on a sample for those on all rows.
  return defaults?.sample ? 2 : 1;
}

/** In the options of a search, or in those of any of its islands. */
function hasNewerStrategy(options: unknown): boolean {
  if (Array.isArray(options)) return options.some(hasNewerStrategy);
  if (!isRecord(options)) return false;
  const { strategy, islands, each } = options;
  const type = isRecord(strategy) ? strategy.type : strategy;
  return ['cma-es', 'adaptive', 'auto'].includes(String(type)) || hasNewerStrategy([islands, each]);
}

export async function decodeCheckpoint(bytes: Uint8Array): Promise<Checkpoint> {
  const [first, stored] = new TextDecoder().decode(bytes.subarray(0, 256)).split('\n');
  const [format, version] = first.split(' ');
  if (format !== FORMAT.format) {
    const reason = bytes.length === 0 ? 'it is empty' : `it does not begin with "${FORMAT.format}"`;
    throw new InputError(`This is not a checkpoint: ${reason}.`);
  }
  fieldsOf({ format, version: /^\d+$/.test(version) && Number(version) }, FORMAT, 'checkpoint');
  const body = bytes.subarray(first.length + DIGEST_LENGTH + 2);
  if (stored !== (await digest(body))) {
    throw new InputError('The checkpoint is damaged: it was cut short or changed.');
  }
  try {
    return v.parse(schema, unpack(body));
  } catch (cause) {
    throw new InputError('The checkpoint is damaged: it does not describe a run.', { cause });
  }
}
