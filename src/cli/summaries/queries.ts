import type { QueryComparison, TableAssessment } from 'wowa-gpu';
import { changesOf, FUSIONS, RANKERS, tallyOfQueries } from '../../wording/queries.js';
import { describeDifferences } from './differences.js';
import { align, figure, indent } from './layout.js';

/** A finished model beside the usual ways to fuse, if its rows have queries. */
export function describeFusion({ byQuery, verdict = '' }: TableAssessment): string[] {
  if (!byQuery) return [];
  const { metric, means, bestInputs, differences } = byQuery;
  const table = [
    ['', ...RANKERS.map(([, head]) => head)],
    [metric, ...RANKERS.map(([key]) => figure(means[key])), bestInputs.join(', ')],
  ];
  return [
    '',
    ...align(table, '<>>>>'),
    FUSIONS,
    '',
    ...describeDifferences(differences, metric),
    verdict,
    '',
    ...describeChanges(byQuery),
  ];
}

/** The queries that gained and lost most. */
export function describeChanges(byQuery: QueryComparison): string[] {
  const rows = changesOf(byQuery).flatMap(([title, queries]) => [
    [title.toLowerCase(), ...RANKERS.map(([, head]) => head)],
    ...queries.map((own) => [`  ${own.query}`, ...RANKERS.map(([key]) => own[key].toFixed(3))]),
  ]);
  return [tallyOfQueries(byQuery), ...indent(align(rows, '<>>>>'))];
}
