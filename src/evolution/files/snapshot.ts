// A snapshot in the form that survives JSON, which has no typed arrays, and no −0, ∞ or NaN.
import { InputError } from '../../support/errors.js';
import type { EvolutionState } from '../engine/engine.js';
import type { Genes } from '../genomes/genome.js';
import { isRecord } from '../support/tagged.js';

/** Past this, neither an array nor JSON's one string would hold the values, so they stay typed. */
const LONGEST_LIST = 2 ** 26;
const WORDS = new Set<unknown>(['-0', 'Infinity', '-Infinity', 'NaN']);
const OF_COEVOLUTION = ['partners', 'teammate'];
const POPULATIONS = ['population', 'champion', 'front', ...OF_COEVOLUTION];

export function toPlain<G extends Genes>(state: EvolutionState<G>): EvolutionState<G> {
  return convert(state, (item) => {
    if (Object.is(item, -0)) return '-0';
    return typeof item === 'number' && !Number.isFinite(item) ? String(item) : item;
  });
}

/** The reverse. Lists stay arrays, which a population copies as it does typed ones. */
export function fromPlain<G extends Genes>(snapshot: EvolutionState<G>): EvolutionState<G> {
  const { generation, islands } = Object(snapshot);
  if (!Number.isInteger(generation) || !Array.isArray(islands) || !islands.every(isIsland)) {
    throw new InputError('That is not a snapshot of a search, or it is damaged.');
  }
  return convert(snapshot, (item) => (WORDS.has(item) ? Number(item) : item));
}

/** Changes each item of the populations' lists, and of the arrays in an island's memory. */
function convert<G extends Genes>(
  { generation, islands }: EvolutionState<G>,
  change: (item: unknown) => unknown,
): EvolutionState<G> {
  const genes = (list: unknown): unknown =>
    (list as Genes).length > LONGEST_LIST ? list : Array.from(list as Genes, change);
  const remembered = (list: unknown): unknown => (Array.isArray(list) ? list.map(change) : list);
  return {
    generation,
    islands: islands.map((island) =>
      mapValues(island, (part, key) => {
        if (key === 'memory') return mapValues(part, remembered);
        return POPULATIONS.includes(key) ? mapValues(part, genes) : part;
      }),
    ),
  };
}

function mapValues<T>(record: T, change: (value: unknown, key: string) => unknown): T {
  const entries = Object.entries(record as object);
  return Object.fromEntries(entries.map(([key, value]) => [key, change(value, key)])) as T;
}

function isIsland(island: unknown): boolean {
  return (
    isRecord(island) &&
    isRecord(island.memory) &&
    Number.isInteger(island.evaluations) &&
    POPULATIONS.every(
      (key) => isPopulation(island[key]) || (OF_COEVOLUTION.includes(key) && !(key in island)),
    )
  );
}

function isPopulation(population: unknown): boolean {
  if (!isRecord(population)) return false;
  const { genes, costs, scored, violations = [] } = population;
  const isNumber = (item: unknown): boolean => typeof item === 'number' || WORDS.has(item);
  return [genes, costs, scored, violations].every(
    (list) => ArrayBuffer.isView(list) || (Array.isArray(list) && list.every(isNumber)),
  );
}
