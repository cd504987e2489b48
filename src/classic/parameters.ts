import * as v from 'valibot';
import { LIMITS } from '../support/limits.js';
import { check, numberBetween, oneOf, satisfying, wholeNumber } from '../support/schema.js';

/** Hears one line for each generation. `console` will do. */
export interface Logger {
  /** Takes one line. */
  info(message: string): unknown;
}

const schema = v.object({
  logger: satisfying(
    'null or an object with info()',
    (value) => value === null || typeof Object(value).info === 'function',
  ),
  populationSize: wholeNumber(2, LIMITS.population),
  crossoverRate: numberBetween(1, 100),
  mutationRate: numberBetween(1, 100),
  selectionMethod: oneOf(['roulette', 'tournament']),
  maxGeneration: wholeNumber(1),
  initialisation: oneOf(['random', 'quasi-random']),
});

/** The settings of the PHP trainer, in its order. The two rates are percentages. */
export class TrainerParameters {
  /** Roulette wheel selection. */
  static readonly SELECTION_METHOD_RWS = 'roulette';
  /** Tournament selection. */
  static readonly SELECTION_METHOD_TOS = 'tournament';
  /** Starts from independent draws. */
  static readonly INITIAL_POPULATION_GENERATION_RANDOM = 'random';
  /** Starts from an even cover of the weights. */
  static readonly INITIAL_POPULATION_GENERATION_QUASI_RANDOM = 'quasi-random';

  constructor(
    /** Hears of each generation, unless it is null. */
    readonly logger: Logger | null,
    /** Individuals in each generation. */
    readonly populationSize: number,
    /** A percentage, from 1 to 100. */
    readonly crossoverRate: number,
    /** A percentage, from 1 to 100. */
    readonly mutationRate: number,
    /** How parents are picked. */
    readonly selectionMethod: 'roulette' | 'tournament',
    /** The most generations to run. */
    readonly maxGeneration: number,
    /** How the starting population is drawn. */
    readonly initialisation: 'random' | 'quasi-random' = 'random',
  ) {
    const checked = check(schema, this, 'parameter');
    this.selectionMethod = checked.selectionMethod;
    this.initialisation = checked.initialisation;
  }
}
