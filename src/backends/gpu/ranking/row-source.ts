import allRowsSource from '../../../../shaders/ranking/all-rows.wgsl?raw';
import storedRowsSource from '../../../../shaders/ranking/stored-rows.wgsl?raw';
import type { MergedRows } from '../../packing/rows.js';
import type { WorkgroupScorer } from '../model.js';
import type { BufferHandle, Workspace } from '../device/workspace.js';
import { planLoneSorter, planSorter, type Sorter } from './sorter.js';

/** lavapipe silently ends a thread's loops after 65,535 turns in all. */
const MOST_TURNS = 60_000;
/** The turns of loops that an anchor takes at most, and a row of the other class. */
const TURNS = { anchor: 100, other: 3 };
/** A lone thread gains on each row that it looks up, and repays its compilation with so many. */
const LONE_OTHERS = 2048;
/** Roughly the memory accesses that ranking takes for one row. */
const RANKING_WORK = 20;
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

/** Of a workgroup that ranks so many rows, each of which takes `rowWork` to reach it. */
export function rankingWork(rows: number, rowWork: number): number {
  return rows * (rowWork + RANKING_WORK);
}

/** One workgroup takes all rows of an individual, unless they are too many or too costly for it. */
export function allRows(
  { shape }: Workspace,
  { anchors, count }: MergedRows,
  scorer: WorkgroupScorer,
  rowWeights: BufferHandle,
): RowSource | undefined {
  const others = count - anchors;
  const turns = anchors * TURNS.anchor + others * TURNS.other + count * scorer.rowTurns;
  const lone = shape.software && others >= LONE_OTHERS && turns <= MOST_TURNS;
  const sorter =
    (lone ? planLoneSorter(anchors) : undefined) ??
    planSorter(shape, { sorted: anchors, sought: others, otherBytes: scorer.workgroupBytes });
  const inPieces = anchors > sorter.room;
  const passes = inPieces ? 4 : 1;
  const rowWork = passes * scorer.rowWork;
  const fits =
    anchors <= (shape.software ? 1 : MOST_OVERFLOW) * sorter.room &&
    rankingWork(count, rowWork) <= shape.workPerWorkgroup &&
    (passes * turns) / sorter.threads <= MOST_TURNS;
  if (!fits) return undefined;
  return {
    bands: 1,
    sorter,
    inPieces,
    sources: scorer.stored ? [storedRowsSource] : [...scorer.sources, allRowsSource],
    constants: { ...scorer.constants, ANCHORS: anchors, ROWS: count },
    buffers: { ...scorer.buffers, rowWeights },
    rowWork,
    prepare: scorer.prepare,
  };
}
