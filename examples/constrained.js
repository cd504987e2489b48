// A design problem: the lightest cantilever of five square tubes whose tip does not sag too far.
// A tube's weight follows its width, and its share of the sag is its leverage over its width cubed.
import { evolve, realGenome } from 'wowa-gpu/evolution';

const GOAL = 1;

const sum = (values) => values.reduce((total, value) => total + value);
const leverages = [5, 4, 3, 2, 1].map((reach) => reach ** 3 - (reach - 1) ** 3);
const sagOf = (widths) => sum(widths.map((width, tube) => leverages[tube] / width ** 3));

// By Lagrange's method, each width of the optimum is in proportion to the fourth root of its leverage.
const LIGHTEST = sum(leverages.map((leverage) => leverage ** (1 / 4))) ** (4 / 3);

const { best, feasible } = await evolve({
  genome: realGenome({ length: leverages.length, min: 0.01, max: 100 }),
  fitness: sum,
  direction: 'minimise',
  // A constraint is met at 0 and below. These allow a sag of 1, and no tube wider than the last.
  constraints: (widths) => [
    sagOf(widths) - 1,
    ...widths.slice(1).map((width, before) => width - widths[before]),
  ],
  strategy: 'differential',
  seed: process.argv[2] ?? 1,
});

const excess = 100 * (best.fitness / LIGHTEST - 1);
console.log(`${excess.toFixed(4)}% above the lightest design (the goal is below ${GOAL}%)`);
console.log(feasible ? best.genes : 'No design met the constraints.');
if (!feasible || excess >= GOAL) process.exitCode = 1;
