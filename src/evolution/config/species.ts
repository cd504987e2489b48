// Islands with a genome or a direction of their own, and what cannot work between them.
import type { Direction } from '../engine/batch.js';
import { sameGenes } from '../engine/population.js';
import type { Genes, Genome } from '../genomes/genome.js';
import { refusal } from '../../support/errors.js';
import type { IslandLayout } from './islands.js';

/** What an island's individuals are, and which way is better for them. */
export interface Species<G extends Genes = Genes> {
  readonly genome: Genome<G>;
  readonly directions: readonly Direction[];
}

/** Each island's species. Directions that are those of the first island are the very same list. */
export function speciesOf(layouts: readonly IslandLayout[], shared: Species): Species[] {
  const directionsOf = ({ own }: IslandLayout): readonly Direction[] =>
    own.direction ? [own.direction].flat() : shared.directions;
  const leading = directionsOf(layouts[0]);
  return layouts.map((layout) => {
    const { genome = shared.genome } = layout.own;
    const directions = directionsOf(layout);
    if (directions.length !== leading.length) {
      throw refusal(
        `${layout.prefix}direction`,
        `must give as many objectives as the first island has, which is ${leading.length}`,
      );
    }
    return { genome, directions: String(directions) === String(leading) ? leading : directions };
  });
}

/** Whether an individual of any of these islands is one of all the others. */
export function shareGenome([first, ...others]: readonly Pick<Species, 'genome'>[]): boolean {
  return others.every(({ genome }) => genome === first.genome || alike(genome, first.genome));
}

export function shareDirections([first, ...others]: readonly Species[]): boolean {
  return others.every(({ directions }) => directions === first.directions);
}

function alike(one: Genome, other: Genome): boolean {
  if (one.length !== other.length || one.repair !== other.repair) return false;
  if (one.allocate(0).constructor !== other.allocate(0).constructor) return false;
  const [ours, theirs] = [one.space, other.space];
  if (!ours || !theirs) return one.permutes === true && other.permutes === true;
  const same = (bound: 'min' | 'max'): boolean =>
    sameGenes(ours[bound] as Genes, 0, theirs[bound] as Genes, 0, ours.min.length);
  return (
    ours.kind === theirs.kind && ours.shortest === theirs.shortest && same('min') && same('max')
  );
}
