import { formatCount, InputError, messageOf, refusal } from '../../support/errors.js';
import { type Genes, type Genome, usedLength } from '../genomes/genome.js';
import type { SavedPopulation } from '../files/saved.js';

/** The genes of each saved island, checked against `genome`. */
export function adoptPopulation<G extends Genes>(saved: SavedPopulation, genome: Genome<G>): G[] {
  const { length } = genome;
  if (saved.length !== length) {
    throw refusal('from', `has ${saved.length} genes an individual, but this search has ${length}`);
  }
  return saved.islands.map(({ genes }, island) => {
    if (genes.length === 0) throw refusal('from', `has no individuals on island ${island + 1}`);
    const adopted = genome.allocate(genes.length / length);
    adopted.set(genes);
    for (let at = 0; at < genes.length; at += length) {
      if (admit(genome, adopted, at, genes)) continue;
      const place = `number ${formatCount(at / length + 1)} on island ${island + 1}`;
      throw refusal('from', `has an individual that does not fit the genome: ${place}`);
    }
    return adopted;
  });
}

/** The genes of individuals in the form that a fitness function sees. `name` is for messages. */
export function encodeAll<G extends Genes, Value>(
  values: readonly Value[],
  genome: Genome<G, Value>,
  name: string,
): G {
  const genes = genome.allocate(values.length);
  values.forEach((value, index) => {
    const at = index * genome.length;
    try {
      if (genome.encode) genome.encode(value, genes, at);
      else writeNumbers(value, genes, at, genome.length);
      if (!admit(genome, genes, at)) throw new Error('a gene is out of range');
    } catch (cause) {
      throw new InputError(
        `${name}[${index}] does not fit the genome: ${messageOf(cause).replace(/\.$/, '')}.`,
        {
          cause,
        },
      );
    }
  });
  return genes;
}

export function writeNumbers(value: unknown, genes: Genes, at: number, length: number): void {
  const numbers = value as ArrayLike<number> | undefined;
  if (numbers?.length !== length) throw new Error(`it must be an array of ${length} genes`);
  for (let gene = 0; gene < length; gene++) {
    genes[at + gene] = numbers[gene];
    if (!survives(numbers[gene], genes[at + gene])) {
      throw new Error(`gene ${gene} cannot be ${JSON.stringify(numbers[gene])}`);
    }
  }
}

/** A typed array rounds and wraps in silence. Only the rounding to f32 is harmless. */
function survives(given: number, stored: number): boolean {
  return Number.isFinite(given) && (stored === given || stored === Math.fround(given));
}

function admit<G extends Genes>(
  genome: Genome<G>,
  genes: G,
  at: number,
  given: Genes = genes,
): boolean {
  for (let gene = at; gene < at + genome.length; gene++) {
    if (!survives(given[gene], genes[gene])) return false;
  }
  if (!(genome.isLegal?.(genes, at) ?? isWithinSpace(genome, genes, at))) return false;
  genome.repair?.(genes, at);
  return true;
}

export function isWithinSpace({ space }: Pick<Genome, 'space'>, genes: Genes, at: number): boolean {
  if (!space) return true;
  const { kind, min, max, shortest = 0 } = space;
  const used = usedLength(space, genes, at);
  if (!Number.isInteger(used) || used < shortest || used > min.length) return false;
  for (let gene = 0; gene < used; gene++) {
    const value = genes[at + gene];
    if (value < min[gene] || value > max[gene]) return false;
    if (kind !== 'real' && !Number.isInteger(value)) return false;
  }
  return true;
}
