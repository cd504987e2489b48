import { statSync } from 'node:fs';
import { mkdir, readdir, rm } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { describeModel, type FrontModel, type Model, type Objective } from 'wowa-gpu';
import { causeOf } from '../io/causes.js';
import { checkIsFile, checkOutput } from '../io/files.js';
import { rescue, writeModel } from '../io/rescue.js';
import { align, counted, figure, indent } from './layout.js';

const MOST_ROWS = 16;
const MEMBER_FILE = /^(size|model)-\d+\.json$/;

/** The trade-offs between the objectives, for people. */
export function describeFront(front: readonly FrontModel[]): string[] {
  const objectives = objectivesOf(front);
  const lines = isBySize(front) ? bySize(front, objectives[0]) : byNumber(front, objectives);
  const title = `Front of ${objectives.join(' and ')}, on the training rows: ${counted(front.length, 'model')}`;
  return [title, ...indent(lines)];
}

/** Writes each model into a folder beside `out`, in place of an earlier front. */
export async function writeFront(out: string, front: readonly FrontModel[]): Promise<void> {
  const folder = frontFolderOf(out);
  const bySizes = isBySize(front);
  const names = front.map(({ fitness }, at) =>
    bySizes ? `size-${fitness.size}.json` : `model-${at + 1}.json`,
  );
  await mkdir(folder, { recursive: true }).catch((cause: unknown) => {
    throw new Error(`Cannot write ${folder}: ${causeOf(cause)}.`, { cause });
  });
  for (const [at, { model }] of front.entries()) {
    await writeModel(join(folder, names[at]), model);
  }
  for (const name of await readdir(folder)) {
    if (MEMBER_FILE.test(name) && !names.includes(name)) await rm(join(folder, name));
  }
}

export function rescueFront(front: readonly FrontModel[]): Promise<void> {
  return rescue('front', (path) => writeFront(path, front).then(() => frontFolderOf(path)));
}

/** Refuses, before any work, a folder that {@link writeFront} could not fill. */
export function checkFrontFolder(out: string): void {
  checkIsFile(out, 'a front, which is saved in a folder beside the model,');
  const folder = frontFolderOf(out);
  const exists = statSync(folder, { throwIfNoEntry: false }) !== undefined;
  checkOutput(exists ? join(folder, 'model-1.json') : folder, []);
}

export function frontFolderOf(out: string): string {
  return `${out.slice(0, out.length - extname(out).length)}-front`;
}

function objectivesOf([{ fitness }]: readonly FrontModel[]): Objective[] {
  return Object.keys(fitness) as Objective[];
}

/** One metric against size leaves one model for each size. */
function isBySize(front: readonly FrontModel[]): boolean {
  const objectives = objectivesOf(front);
  return objectives.length === 2 && objectives.includes('size');
}

/** From the largest model down, each row against the one above. */
function bySize(front: readonly FrontModel[], metric: Objective): string[] {
  const rows = front.map(({ model, fitness }, at) => {
    const value = fitness[metric] ?? NaN;
    const above = at === 0 ? undefined : front[at - 1];
    const cost = above ? Math.abs(value - (above.fitness[metric] ?? NaN)) : undefined;
    return [
      String(fitness.size),
      figure(value),
      cost === undefined ? '' : formatCost(cost),
      describeInputs(model, above?.model),
    ];
  });
  return align(
    [['size', metric, 'cost', describeModel(front[0].model).weights ? 'inputs' : ''], ...rows],
    '>>>',
  );
}

function formatCost(cost: number): string {
  return cost < 5e-7 ? cost.toExponential(0) : cost.toFixed(6);
}

function describeInputs(model: Model, above: Model | undefined): string {
  if (!describeModel(model).weights) return '';
  return above ? describeChange(above, model) : describeLargest(model);
}

function inputsOf(model: Model): string[] {
  const { weights, terms } = describeModel(model);
  return terms.filter((_, at) => weights?.p[at] !== 0).map(({ name }) => name);
}

function describeLargest(model: Model): string {
  const used = inputsOf(model);
  const unused = describeModel(model)
    .terms.map(({ name }) => name)
    .filter((name) => !used.includes(name));
  if (unused.length === 0) return 'all';
  return unused.length < used.length ? `all but ${unused.join(', ')}` : used.join(', ');
}

function describeChange(larger: Model, smaller: Model): string {
  const [before, after] = [inputsOf(larger), inputsOf(smaller)];
  const dropped = before.filter((name) => !after.includes(name));
  const added = after.filter((name) => !before.includes(name));
  return [
    `drops ${dropped.join(', ')}`,
    ...(added.length > 0 ? [`takes ${added.join(', ')}`] : []),
    ...(after.length === 1 && added.length === 0 ? [`leaves ${after[0]}`] : []),
  ].join('; ');
}

/** A long front is sampled evenly, ends included. */
function byNumber(front: readonly FrontModel[], objectives: Objective[]): string[] {
  const length = Math.min(front.length, MOST_ROWS);
  const rows = Array.from({ length }, (_, row) => {
    const at = row === 0 ? 0 : Math.round((row * (front.length - 1)) / (length - 1));
    const { fitness } = front[at];
    const cells = objectives.map((name) =>
      name === 'size' ? String(fitness.size) : figure(fitness[name] ?? NaN),
    );
    return [String(at + 1), ...cells];
  });
  return align([['model', ...objectives], ...rows], '>'.repeat(objectives.length + 1));
}
