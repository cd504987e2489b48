import type { Genome } from '../genomes/genome.js';
import type { Tagged } from '../support/tagged.js';
import type { ConcreteType, StrategyKinds } from './strategies.js';

/** What the strategy `auto` goes by. */
export interface Circumstances {
  readonly genome: Genome;
  readonly objectives: number;
  readonly goals: boolean;
  readonly constrained: boolean;
  readonly size: number;
}

export function chooseStrategy({
  genome: { space },
  objectives,
  goals,
  constrained,
}: Circumstances): Tagged<Pick<StrategyKinds, ConcreteType>> {
  if (objectives > 1) return goals ? 'plus' : 'nsga2';
  if (space?.kind !== 'real' || space.shortest !== undefined) return 'plus';
  return constrained ? 'differential' : { type: 'cma-es', portfolio: true };
}
