import type { Nursery, Producer } from '../../evolution/breeding/pipeline.js';
import type { Genes } from '../../evolution/genomes/genome.js';
import { sortedBy } from '../../evolution/ranking/sort.js';
import { below, type Random } from '../../support/random.js';

/** The shares of offspring that drop, add or exchange an input. The rest tune their weights. */
const DROP = 0.1;
const ADD = 0.05;
const EXCHANGE = 0.1;
/** The share of tuning steps that are a mutation, which keeps a converged group moving. */
const MUTATION = 0.3;

/**
 * Breeds WOWA models whose size counts. Ordinary crossover merges two parents' inputs, so small
 * models would never be tuned. Here a child either keeps its parent's inputs, and takes a
 * differential step among the members with those same inputs, or changes exactly one input.
 */
export function resizing(nursery: Nursery): Producer {
  const { island, offspring, standing } = nursery;
  const { genome, population } = island;
  const { length } = genome;
  const inputs = length / 2;
  const selection = nursery.open();
  const unused = new Uint8Array(length);
  let signatures: Float64Array;
  let members: Uint32Array;

  /** Where in `members` the signatures stop being below `signature`, or equal to it. */
  function bound(signature: number, orEqual: boolean): number {
    let low = 0;
    for (let high = members.length; low < high;) {
      const middle = (low + high) >>> 1;
      const other = signatures[members[middle]];
      if (other < signature || (orEqual && other === signature)) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  function tune(genes: Genes, at: number, random: Random): void {
    for (let gene = inputs; gene < length; gene++) unused[gene] = Number(genes[at + gene] === 0);
    const signature = signatureOf(genes, at + inputs, inputs);
    const first = bound(signature, false);
    const kin = bound(signature, true) - first;
    if (kin < 4 || random() < MUTATION) genome.mutate(genes, at, random);
    else {
      let ahead = members[first + below(kin, random)];
      let behind = members[first + below(kin, random)];
      if (standing.keys[behind] < standing.keys[ahead]) [ahead, behind] = [behind, ahead];
      const scale = 0.5 + random();
      for (let gene = 0; gene < length; gene++) {
        const step =
          population.genes[ahead * length + gene] - population.genes[behind * length + gene];
        genes[at + gene] += scale * step;
      }
    }
    for (let gene = inputs; gene < length; gene++) if (unused[gene] === 1) genes[at + gene] = 0;
  }

  return {
    typical: 1,
    marksChanges: true,
    prepare() {
      signatures = new Float64Array(population.size).map((_, index) =>
        signatureOf(population.genes, index * length + inputs, inputs),
      );
      members = sortedBy({ costs: signatures, size: population.size, objectives: 1 }, [0]);
    },
    produce(min, max) {
      const count = selection.produce(min, max);
      const { genes } = offspring;
      for (let index = offspring.size - count; index < offspring.size; index++) {
        const at = index * length;
        if (!changeInput(genes, at + inputs, inputs, island.random)) tune(genes, at, island.random);
        genome.repair?.(genes, at);
        offspring.scored[index] = 0;
      }
      return count;
    },
  };
}

/** How many of the `inputs` weights from `at` are not zero. */
export function inputsInUse(genes: Genes, at: number, inputs: number): number {
  let used = 0;
  for (let input = 0; input < inputs; input++) if (genes[at + input] > 0) used++;
  return used;
}

/** Equal for equal sets of inputs. A rare collision only mixes two groups. */
function signatureOf(genes: Genes, at: number, inputs: number): number {
  let signature = 0;
  for (let input = 0; input < inputs; input++) {
    signature = (signature * 2 + Number(genes[at + input] > 0)) % 1_000_000_000_000_037;
  }
  return signature;
}

/** Now and then drops, adds or exchanges one input of `p`, and says whether it did. */
function changeInput(genes: Genes, at: number, inputs: number, random: Random): boolean {
  const draw = random();
  if (draw >= DROP + EXCHANGE + ADD) return false;
  const used = inputsInUse(genes, at, inputs);
  if (used === (draw < DROP ? 1 : inputs)) return false;
  const leaving = nth(genes, at, true, below(used, random));
  const weight = genes[leaving];
  if (draw >= DROP) {
    const joining = nth(genes, at, false, below(inputs - used, random));
    genes[joining] = draw < DROP + EXCHANGE ? weight : (0.01 + random() ** 2) / used;
  }
  if (draw < DROP + EXCHANGE) genes[leaving] = 0;
  return true;
}

/** The place of the input that has `skip` used, or unused, inputs before it. */
function nth(genes: Genes, at: number, used: boolean, skip: number): number {
  for (let place = at, left = skip; ; place++) {
    if (genes[place] > 0 === used && left-- === 0) return place;
  }
}
