// Checkpoints of `optimise`, in the file and by the journal of `train`.
import { wordsOf } from '../backends/gpu/user-wgsl/tokens.js';
import type { Genes } from '../evolution/genomes/genome.js';
import { digest } from '../support/digest.js';
import { InputError } from '../support/errors.js';
import { pack } from '../support/pack.js';
import { definedIn, savedOptions } from '../training/checkpoint/agreement.js';
import { withoutCode } from '../training/checkpoint/code.js';
import { type Checkpoint, decodeCheckpoint } from '../training/checkpoint/file.js';
import { type Journal, journalOf, type JournalSettings } from '../training/checkpoint/journal.js';
import type { PortableOptions } from '../training/checkpoint/portable.js';
import type { Definition } from './definition.js';

type Digests = NonNullable<Checkpoint['fitness']>;

/** The checkpoint, and the options that were given over its own. */
export async function readResume(
  bytes: Uint8Array,
  options: object,
): Promise<{ saved: Checkpoint; options: object }> {
  const saved = await decodeCheckpoint(bytes);
  if (!saved.fitness) throw new InputError('The checkpoint is from train, and not from optimise.');
  const given = definedIn(options);
  const leftOut = [...Object.keys(given), ...(given.genome ? ['genes', 'min', 'max'] : [])];
  return { saved, options: { ...savedOptions(saved, leftOut), ...given } };
}

/** `kept` has the options that a resumed run takes over, and `given` those of this call. */
export async function openFitnessJournal(
  definition: Definition,
  { kept, given }: { kept: object; given: object },
  settings: JournalSettings,
  saved: Checkpoint<Genes> | undefined,
): Promise<Journal<Genes>> {
  const digests = await digestsOf(definition);
  if (saved?.fitness) checkProblem(saved.fitness, digests, definition);
  // The digest of the genome has judged its bounds, in whichever way they were given.
  const judged = { ...given, genes: undefined, min: undefined, max: undefined };
  const options = withoutCode(kept) as PortableOptions;
  const fitness = { ...saved?.fitness, ...definedIn(digests) } as Digests;
  return journalOf({ fitness, options }, settings, saved, judged);
}

async function digestsOf(definition: Definition): Promise<Digests> {
  const { wgsl, fitness, constraints, genome, deviceData } = definition;
  const ofText = (text: string): Promise<string> => digest(new TextEncoder().encode(text));
  const { kind = 'permutation', min = [], max = [] } = genome.space ?? {};
  const arrays = Object.entries(deviceData).sort(([a], [b]) => (a < b ? -1 : 1));
  const layout = arrays.map(([name, array]) => [name, array.constructor.name, array.length]);
  return {
    // Without comments and layout, which change no result.
    wgsl: wgsl && (await ofText(wordsOf(wgsl).join(' '))),
    twin: fitness && (await ofText(String(fitness))),
    constraints: constraints && (await ofText(String(constraints))),
    genome: await digest(pack([kind, genome.length, Array.from(min), Array.from(max)])),
    data: await digest(pack(layout), ...arrays.map(([, array]) => array)),
  };
}

function checkProblem(saved: Digests, now: Digests, definition: Definition): void {
  const differs = (part: string): boolean => saved[part] !== now[part];
  const changed = (part: string): boolean => Boolean(saved[part] && now[part] && differs(part));
  const refuse = (what: string): InputError => new InputError(`The checkpoint is for ${what}.`);
  // A run may gain or lose one of the two, so that it can move to the other backend.
  const sameWgsl = now.wgsl !== undefined && !differs('wgsl');
  const sameTwin = now.twin !== undefined && !differs('twin');
  if (changed('wgsl') || !(sameWgsl || sameTwin)) throw refuse('another fitness function');
  const twinScores = definition.backend !== 'gpu';
  if (twinScores && changed('twin')) throw refuse('another fitness function in JavaScript');
  const otherConstraints = definition.constrainedInWgsl
    ? twinScores && changed('constraints')
    : differs('constraints');
  if (otherConstraints) throw refuse('other constraints');
  if (differs('genome')) throw refuse('another genome: its kind, its length or its bounds differ');
  if (differs('data')) throw refuse('other data');
}
