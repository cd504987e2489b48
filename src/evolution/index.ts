export type { Random, Seed } from '../support/random.js';
export type { Direction } from './engine/batch.js';
export { createBreeder, keepFittest } from './breeding/custom.js';
export { crossover, mutate, tournament } from './breeding/notation.js';
export type {
  CrossoverOptions,
  MutationOptions,
  Nursery,
  Pipeline,
  Producer,
  Selection,
} from './breeding/pipeline.js';
export type { IslandOptions, SearchOptions } from './config/options.js';
export type { EvolutionState } from './engine/engine.js';
export { evolve, type EvolveOptions, type EvolveResult } from './evolve.js';
export { decodePopulation, encodePopulation } from './files/population-file.js';
export type { Company, Directions } from './fitness.js';
export type { Genes, Genome } from './genomes/genome.js';
export { permutationGenome } from './genomes/permutation.js';
export { RuleSet } from './genomes/rule-set.js';
export { ruleSetGenome, type RuleSetOptions } from './genomes/rule-sets.js';
export {
  bitGenome,
  integerGenome,
  listGenome,
  realGenome,
  variableLength,
  type VectorGenome,
} from './genomes/vector.js';
export { programGenome } from './programs/genome.js';
export type { ProgramOptions } from './programs/options.js';
export type { Program } from './programs/program.js';
export type { Island, Strategy } from './engine/island.js';
export type { MigrationOptions } from './engine/migration.js';
export type { Population } from './engine/population.js';
export type { Progress, StopReason } from './engine/run.js';
export type { SavedPopulation } from './files/saved.js';
export type { ProblemOptions } from './problem.js';
export { type Individual, type RunOptions, Search, type Team } from './search.js';
