import type { Genome } from '../genomes/genome.js';
import type { Tagged } from '../support/tagged.js';
import type { ConcreteType, StrategyKinds } from './strategies.js';

type Concrete = Tagged<Pick<StrategyKinds, ConcreteType>>;

interface Circumstances {
  readonly genome: Genome;
  readonly directions: readonly unknown[];
  readonly goals?: unknown;
  readonly defaults: { readonly strategy: Concrete; readonly frugal?: boolean };
}

/** The strategy that `auto` stands for. Each suits itself to the size of the population. */
export function chooseStrategy({
  genome: { space, permutes },
  directions,
  goals,
  defaults,
}: Circumstances): Concrete {
  if (directions.length > 1) return goals ? 'plus' : 'nsga2';
  // A kind of model that has a genome of its own has a search that was tuned for it.
  if (!space && !permutes && !defaults.frugal) return defaults.strategy;
  const continuous = space?.kind === 'real' && space.shortest === undefined;
  return continuous ? { type: 'cma-es', portfolio: true } : 'adaptive';
}
