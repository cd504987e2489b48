// Coevolution, after Hillis: sorting networks on one island, and lists that defeat them on another.
// A network is only ever scored on the lists of the other island, and a list on its networks.
import { evolve, integerGenome } from 'wowa-gpu/evolution';

const WIRES = 7;
const COMPARATORS = 22;
const NETWORKS = 0;
const LISTS = 1;

const wires = (length) => integerGenome({ length, min: 0, max: WIRES - 1 });

function sorts(network, list) {
  const items = [...list];
  for (let at = 0; at < network.length; at += 2) {
    const low = Math.min(network[at], network[at + 1]);
    const high = Math.max(network[at], network[at + 1]);
    if (items[low] > items[high]) [items[low], items[high]] = [items[high], items[low]];
  }
  return items.every((item, wire) => wire === 0 || items[wire - 1] <= item);
}

function fitness(genes, { island, partners }) {
  if (island === NETWORKS) return partners[LISTS].filter((list) => sorts(genes, list)).length;
  return partners[NETWORKS].filter((network) => sorts(network, genes)).length;
}

// A network that sorts every list of zeros and ones sorts any list. The search never sees this test.
const proof = Array.from({ length: 2 ** WIRES }, (_, bits) =>
  Array.from({ length: WIRES }, (_item, wire) => (bits >> wire) & 1),
);
function failuresOf(search) {
  const [{ genes }] = search.fittest(1, NETWORKS);
  return proof.filter((list) => !sorts(genes, list)).length;
}

const { search, generations } = await evolve({
  fitness,
  coevolution: { best: 5, random: 25 },
  islands: [
    { genome: wires(2 * COMPARATORS), size: 100, strategy: 'plus' },
    {
      genome: wires(WIRES),
      direction: 'minimise',
      size: 50,
      pipeline: { type: 'mutate', rate: 0.3 },
    },
  ],
  generations: 3000,
  terminate: (current) => failuresOf(current) === 0,
  seed: process.argv[2] ?? 1,
});

const failures = failuresOf(search);
console.log(
  `${failures} of ${proof.length} lists left unsorted after ${generations} generations (the goal is none)`,
);
if (failures > 0) process.exitCode = 1;
