import { InputError } from '../../support/errors.js';
import { randomStream } from '../../support/random.js';
import type { DecodingGenome } from '../genomes/genome.js';
import { treeGenome } from '../trees/genome.js';
import { programFaults } from './faults.js';
import { languageOf } from './language.js';
import { formatProgram, parseProgram } from './notation.js';
import { checkProgramOptions, type ProgramOptions } from './options.js';
import { type Program, TreeProgram } from './program.js';
import { programVocabulary } from './vocabulary.js';

/** A genome whose individuals are programs. */
export interface ProgramGenome<Input, Output> extends DecodingGenome<
  Float64Array,
  Program<Input, Output>
> {
  /** The program that `text` is the printed form of. It throws for one that this genome cannot hold. */
  read(text: string): Program<Input, Output>;
}

/** Genetic programming with your own functions. Its own operators exchange and change subtrees. */
export function programGenome<Input = unknown, Output = number>(
  options: ProgramOptions<Input>,
): ProgramGenome<Input, Output> {
  const language = languageOf(checkProgramOptions(options));
  const { maxNodes } = language.shape;
  const faultOf = programFaults(language);
  const trees = treeGenome(programVocabulary(language), Float64Array, faultOf, options.startDepth);
  // Limits that no program fits are refused now, and not in the middle of a run.
  trees.randomize(trees.allocate(1), 0, randomStream(0, 'program'));

  function parse(text: string, genes: Float64Array, at: number): void {
    const nodes = parseProgram(language, text);
    genes.fill(0, at, at + maxNodes).set(nodes.slice(0, maxNodes), at);
    const fault = faultOf(genes, at);
    if (fault) throw new InputError(`The program ${fault}.`);
  }

  return {
    ...trees,
    parse,
    format(genes, at) {
      const fault = faultOf(genes, at);
      if (fault) throw new InputError(`The program ${fault}.`);
      return formatProgram(language, genes, at);
    },
    decode: (genes, at) => new TreeProgram(language, genes, at),
    // By its text, so that a program of another genome with the same names will do.
    encode: (program, genes, at) => parse(String(program), genes, at),
    read(text) {
      const genes = trees.allocate(1);
      parse(String(text), genes, 0);
      return new TreeProgram(language, genes, 0);
    },
  };
}
