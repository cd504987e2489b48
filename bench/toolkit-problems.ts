// Three textbook problems, as plain data for DEAP and as options for `evolve`.
import {
  bitGenome,
  crossover,
  type CrossoverOptions,
  evolve,
  type EvolveOptions,
  type Genes,
  mutate,
  type MutationOptions,
  permutationGenome,
  programGenome,
  tournament,
} from 'wowa-gpu/evolution';
import { sum } from '../src/support/arrays.js';
import { randomStream } from '../src/support/random.js';

/** A generational algorithm without elites, which is DEAP's `eaSimple`. */
interface Settings {
  readonly population: number;
  readonly generations: number;
  readonly tournament: number;
  readonly crossover: number;
  readonly mutation: number;
}

export interface ToolkitProblem {
  readonly name: string;
  readonly better: 'higher' | 'lower';
  readonly problem: Settings;
  /** The best fitness of a whole run. */
  run(seed: number): Promise<number>;
}

async function solve<G extends Genes, Value>(
  { population, generations, ...rates }: Settings,
  options: EvolveOptions<G, Value, 'minimise' | 'maximise'>,
  crossing: CrossoverOptions = {},
  mutating: MutationOptions = {},
): Promise<number> {
  const children = crossover(tournament(rates.tournament), {
    ...crossing,
    likelihood: rates.crossover,
  });
  // One at a time, so that each child has a chance of its own.
  const source = { type: 'buffer', count: 2, source: children } as const;
  const pipeline = mutate(source, { ...mutating, likelihood: rates.mutation });
  return (await evolve({ ...options, population, generations, pipeline, elites: 0 })).best.fitness;
}

function oneMax(): ToolkitProblem {
  const settings = {
    population: 300,
    generations: 60,
    tournament: 3,
    crossover: 0.5,
    mutation: 0.2,
  };
  const problem = { ...settings, bits: 100, flip: 0.05 };
  const run = (seed: number): Promise<number> =>
    solve(
      problem,
      { genome: bitGenome(problem.bits), fitness: sum, seed },
      { method: 'two-point', alwaysCut: true },
      { rate: problem.flip },
    );
  return { name: 'OneMax', better: 'higher', problem, run };
}

function tour(): ToolkitProblem {
  const random = randomStream(1, 'cities');
  const cities = Array.from({ length: 50 }, () => [random(), random()]);
  const distances = cities.map(([x, y]) => cities.map(([u, v]) => Math.hypot(x - u, y - v)));
  const settings = {
    population: 200,
    generations: 200,
    tournament: 3,
    crossover: 0.5,
    mutation: 0.2,
  };
  const problem = { ...settings, distances };
  function fitness(order: number[]): number {
    let length = distances[order[order.length - 1]][order[0]];
    for (let at = 1; at < order.length; at++) length += distances[order[at - 1]][order[at]];
    return length;
  }
  const run = (seed: number): Promise<number> =>
    solve(problem, {
      genome: permutationGenome(cities.length),
      fitness,
      direction: 'minimise',
      seed,
    });
  return { name: 'tour', better: 'lower', problem, run };
}

const SIDE = 32;
/** `#` steps onto food and `.` onto a gap, and `<` and `>` turn. */
const TRAIL = '####>###.##<##.###.#<####>##..###>###.##..##>####.##.<##.###>#..####';

interface Ant {
  readonly food: Uint8Array;
  cell: number;
  heading: number;
  moves: number;
  eaten: number;
}

function ant(): ToolkitProblem {
  // The cell in front of each cell, for the headings east, south, west and north.
  const ahead = Uint16Array.from({ length: 4 * SIDE * SIDE }, (_, at) => {
    const column = ((at >> 2) + [1, 0, SIDE - 1, 0][at % 4]) % SIDE;
    return ((Math.floor(at / 4 / SIDE) + [0, 1, 0, SIDE - 1][at % 4]) % SIDE) * SIDE + column;
  });
  const trail = new Uint8Array(SIDE * SIDE);
  for (let at = 0, cell = 0, heading = 0; at < TRAIL.length; at++) {
    if ('<>'.includes(TRAIL[at])) heading = (heading + (TRAIL[at] === '>' ? 1 : 3)) % 4;
    else trail[(cell = ahead[4 * cell + heading])] = Number(TRAIL[at] === '#');
  }
  const settings = {
    population: 300,
    generations: 40,
    tournament: 7,
    crossover: 0.5,
    mutation: 0.2,
  };
  const problem = {
    ...settings,
    ahead: Array.from(ahead),
    trail: Array.from(trail),
    moves: 600,
    nodes: 100,
  };
  const { moves: most } = problem;
  const food = trail.slice();
  const turn = (way: number) => (it: Ant) => {
    if (it.moves++ < most) it.heading = (it.heading + way) % 4;
  };
  const genome = programGenome<Ant>({
    functions: {
      ifFood: {
        takes: 2,
        lazy: true,
        run: (yes, no, it: Ant) => (it.food[ahead[4 * it.cell + it.heading]] ? yes() : no()),
      },
      both: { takes: 2, run() {} },
      three: { takes: 3, run() {} },
    },
    terminals: {
      left: turn(3),
      right: turn(1),
      forward(it: Ant) {
        if (it.moves++ >= most) return;
        it.cell = ahead[4 * it.cell + it.heading];
        it.eaten += it.food[it.cell];
        it.food[it.cell] = 0;
      },
    },
    maxNodes: problem.nodes,
    startDepth: { min: 2, max: 4 },
  });
  const run = (seed: number): Promise<number> =>
    solve(problem, {
      genome,
      seed,
      fitness(program) {
        food.set(trail);
        const it = { food, cell: 0, heading: 0, moves: 0, eaten: 0 };
        while (it.moves < most) program.run(it);
        return it.eaten;
      },
    });
  return { name: 'ant', better: 'higher', problem, run };
}

export function toolkitProblems(): ToolkitProblem[] {
  return [oneMax(), tour(), ant()];
}
