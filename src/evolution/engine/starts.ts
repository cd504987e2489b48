import { InputError } from '../../support/errors.js';
import { MemberSet } from './duplicates.js';
import { drawAt, type Genes } from '../genomes/genome.js';
import type { Island } from './island.js';
import type { Population } from './population.js';

/** Fills the island up. Each newcomer has `retries` more tries to differ from the earlier ones. */
export function randomStart({ population, genome, size, random }: Island, retries = 0): void {
  const drawn = retries > 0 ? new MemberSet(population, size) : undefined;
  while (population.size < size) {
    const index = population.add();
    let tries = 0;
    do drawAt(genome, population.genes, index * genome.length, random);
    while (tries++ < retries && drawn?.has(population, index));
    drawn?.add(index);
  }
}

/** Fills the island up with an even cover of the space. */
export function quasiRandomStart({ population, genome, size, random }: Island): void {
  if (!genome.spread) throw new InputError('This genome has no quasi-random start.');
  const first = population.size;
  if (first >= size) return;
  while (population.size < size) population.add();
  genome.spread(population.genes.subarray(first * genome.length), size - first, random);
  if (genome.repairsItself) return;
  for (let index = first; index < size; index++) {
    genome.repair?.(population.genes, index * genome.length);
  }
}

/** Appends `count` unscored individuals from `genes`, starting over when they run out. */
export function addIndividuals(population: Population, genes: Genes, count: number): void {
  const { length } = population.genome;
  const first = population.size;
  population.reserve(first + count);
  while (population.size < first + count) population.add();
  for (let done = 0; done < count * length; done += genes.length) {
    population.genes.set(genes.subarray(0, count * length - done), first * length + done);
  }
}
