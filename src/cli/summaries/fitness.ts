import type { FitnessComparison, FitnessSearchResult } from 'wowa-gpu';
import type { Directions, Individual } from 'wowa-gpu/evolution';
import { align, backendName, count, counted, figure, indent } from './layout.js';
import { STOPS } from './train.js';

export type SearchResult = FitnessSearchResult<number[], Directions>;

const MOST_TRADE_OFFS = 10;
const MOST_GENES_IN_A_ROW = 12;
/** Values that are nearer than this would hardly differ in print. */
const SURELY_ROUNDING = 1e-5;

/** The fewest digits that name a gene, which is a whole number or an f32. */
function geneText(gene: number): string {
  for (let digits = 7; digits < 9 && !Number.isInteger(gene); digits++) {
    const short = Number(gene.toPrecision(digits));
    if (Math.fround(short) === Math.fround(gene)) return String(short);
  }
  return String(Number.isInteger(gene) ? gene : Number(gene.toPrecision(9)));
}

function genesInRow(genes: readonly number[]): string {
  const shown = genes.slice(0, MOST_GENES_IN_A_ROW).map(geneText).join(' ');
  return genes.length > MOST_GENES_IN_A_ROW ? `${shown} ...` : shown;
}

export function describeGenes(genes: readonly number[], real: boolean): string[] {
  if (!real) return [`genes = ${genes.join(' ')}`];
  return genes.map((gene, at) => `genes[${at}] = ${geneText(gene)}`);
}

export function summariseSearch(found: SearchResult, real: boolean): string[] {
  const { genes, fitness, violation, generations, evaluations, stopped } = found;
  const reason = stopped === 'terminated' ? 'good enough' : STOPS[stopped];
  const missed = violation ? `not met: the nearest misses them by ${figure(violation)}` : 'met';
  return [
    ...(typeof fitness === 'number' ? describeGenes(genes, real) : describeFront(found.front)),
    '',
    ...align([
      ...(typeof fitness === 'number' ? [['fitness', figure(fitness)]] : []),
      ...(violation === undefined ? [] : [['constraints', missed]]),
      [
        'search',
        `${counted(generations, 'generation')} (${reason}), ${count(evaluations)} evaluations`,
      ],
      ['backend', backendName(found)],
      ['seed', String(found.seed)],
    ]),
  ];
}

function describeFront(front: readonly Individual<number[], Directions>[]): string[] {
  const shown = Math.min(front.length, MOST_TRADE_OFFS);
  const rows = Array.from({ length: shown }, (_, at) => {
    const { fitness, genes } = front[Math.round((at * (front.length - 1)) / (shown - 1 || 1))];
    return [...[fitness].flat().map(figure), genesInRow(genes)];
  });
  const titles = rows[0].slice(1).map((_, objective) => `fitness[${objective}]`);
  const all = counted(front.length, 'trade-off');
  return [
    shown < front.length ? `${shown} of ${all}, which --json gives in full:` : `${all}:`,
    ...indent(align([[...titles, 'genes'], ...rows], '>'.repeat(titles.length))),
  ];
}

export function describeDisagreements(comparison: FitnessComparison): string[] {
  const { worst, disagreeing, population, largestDifference } = comparison;
  if (worst.length === 0) return ['The WGSL and its twin agree exactly.'];
  const rows = worst.map(({ of, gpu, cpu, genes }) => [
    of === 'violation' ? of : worst.some((one) => one.of !== 0) ? `fitness[${of}]` : 'fitness',
    figure(gpu),
    figure(cpu),
    genesInRow(genes),
  ]);
  const verdict =
    disagreeing === 0
      ? `The WGSL and its twin agree within 0.1%, and differ by at most ${largestDifference.toExponential(1)}.`
      : `The WGSL and its twin disagree on ${count(disagreeing)} of ${counted(population, 'individual')}.`;
  if (worst[0].relativeDifference < SURELY_ROUNDING) return [verdict];
  const cut = worst[0].genes.length > MOST_GENES_IN_A_ROW ? ' (--json has all their genes)' : '';
  return [
    verdict,
    `They are furthest apart on these${cut}:`,
    ...indent(align([['', 'gpu', 'cpu', 'genes'], ...rows], '<>>')),
  ];
}
