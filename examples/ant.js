// An artificial ant: evolve a program that eats all the food on a winding trail with gaps.
import { evolve, programGenome } from 'wowa-gpu/evolution';

const MOVES = 400;

// Each leg is a turn (1 is right, −1 is left) and then its cells, of which `.` has no food.
const LEGS = [
  [0, '####'],
  [1, '###.##'],
  [-1, '##.###.#'],
  [-1, '####'],
  [1, '##..###'],
  [1, '###.##..##'],
  [1, '####.##.'],
  [-1, '##.###'],
  [1, '#..####'],
];

const SIDE = 32;
const EAST = 0;
const ahead = (cell, heading) => {
  const column = (cell + [1, 0, SIDE - 1, 0][heading]) % SIDE;
  const row = (Math.floor(cell / SIDE) + [0, 1, 0, SIDE - 1][heading]) % SIDE;
  return row * SIDE + column;
};
const turned = (heading, turn) => (heading + turn + 4) % 4;

const trail = new Uint8Array(SIDE * SIDE);
for (let leg = 0, cell = 0, heading = EAST; leg < LEGS.length; leg++) {
  heading = turned(heading, LEGS[leg][0]);
  for (const mark of LEGS[leg][1]) trail[(cell = ahead(cell, heading))] = Number(mark === '#');
}
const FOOD = trail.reduce((pieces, piece) => pieces + piece);

const turn = (way) => (ant) => {
  if (ant.moves++ < MOVES) ant.heading = turned(ant.heading, way);
};

function forward(ant) {
  if (ant.moves++ >= MOVES) return;
  ant.cell = ahead(ant.cell, ant.heading);
  ant.eaten += ant.food[ant.cell];
  ant.food[ant.cell] = 0;
}

const genome = programGenome({
  functions: {
    // A lazy function gets its arguments unevaluated, so only one of the two actions happens.
    ifFood: {
      takes: 2,
      lazy: true,
      run: (yes, no, ant) => (ant.food[ahead(ant.cell, ant.heading)] ? yes() : no()),
    },
    // Any other function has its arguments evaluated in order, which is all that these two do.
    both: { takes: 2, run() {} },
    three: { takes: 3, run() {} },
  },
  terminals: { forward, left: turn(-1), right: turn(1) },
  // A macro evolves beside the main tree. It carries out its argument each time that it reads it.
  definitions: { habit: { type: 'macro', takes: 1 } },
  maxNodes: 60,
});

function eaten(program) {
  const ant = { food: trail.slice(), cell: 0, heading: EAST, moves: 0, eaten: 0 };
  while (ant.moves < MOVES && ant.eaten < FOOD) program.run(ant);
  return ant.eaten;
}

const { best, generations } = await evolve({
  genome,
  fitness: eaten,
  population: 1000,
  islands: 4,
  generations: 300,
  terminate: (search) => search.best.fitness === FOOD,
  seed: process.argv[2] ?? 1,
});

const share = (100 * best.fitness) / FOOD;
console.log(`${share}% of ${FOOD} pieces eaten after ${generations} generations (the goal is all)`);
console.log(String(best.genes));
if (best.fitness < FOOD) process.exitCode = 1;
