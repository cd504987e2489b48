import allRowsSource from '../../../../shaders/ranking/all-rows.wgsl?raw';
import storedRowsSource from '../../../../shaders/ranking/stored-rows.wgsl?raw';
import type { MergedRows } from '../../packing/rows.js';
import type { WorkgroupScorer } from '../model.js';
import type { Storage, Workspace } from '../workspace.js';
import { planSorter, type Sorter } from './sorter.js';

/** lavapipe silently ends a thread's loops after 65,535 turns in all. */
const MOST_TURNS = 40_000;
/** The turns of a loop that ranking one row takes at most. */
const RANKING_TURNS = 14;
/** With more, a population would have too few workgroups to fill a GPU between two submits. */
const MOST_HARDWARE_ROWS = 32_768;
/** Up to this many times a workgroup's room, scoring the rows again costs less than storing them. */
const MOST_OVERFLOW = 1.75;

/** How the scored rows reach rank.wgsl. */
export interface RowSource extends Omit<WorkgroupScorer, 'workgroupBytes' | 'rowTurns' | 'stored'> {
  /** The workgroups for each individual. */
  readonly bands: number;
  readonly sorter: Sorter;
  /** Whether a band may have more anchors than the sorter takes. */
  readonly inPieces: boolean;
}

/** One workgroup takes all rows of an individual, unless they are too many for it. */
export function allRows(
  { shape }: Workspace,
  { anchors, count }: MergedRows,
  scorer: WorkgroupScorer,
  rowWeights: Storage,
): RowSource | undefined {
  const sizes = { sorted: anchors, sought: count - anchors, otherBytes: scorer.workgroupBytes };
  const sorter = planSorter(shape, sizes);
  const inPieces = anchors > sorter.room;
  const passes = inPieces ? 4 : 1;
  const turns = passes * (count / sorter.threads) * (scorer.rowTurns + RANKING_TURNS);
  const fits = shape.software
    ? !inPieces
    : anchors <= MOST_OVERFLOW * sorter.room && count <= MOST_HARDWARE_ROWS;
  if (!fits || turns > MOST_TURNS) return undefined;
  return {
    bands: 1,
    sorter,
    inPieces,
    sources: scorer.stored ? [storedRowsSource] : [...scorer.sources, allRowsSource],
    constants: { ...scorer.constants, ANCHORS: anchors, ROWS: count },
    buffers: { ...scorer.buffers, rowWeights },
    rowWork: passes * scorer.rowWork,
    prepare: scorer.prepare,
  };
}
