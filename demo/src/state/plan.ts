import type { Metric, ModelOption } from 'wowa-gpu';
import type { ColumnOptions } from '../worker/sheet.js';
import type { RunEvent } from '../worker/trainer.js';
import type { SearchChoices } from './settings.js';

/** What a huge search has in place of the page's settings. It has no folds either. */
export type HugeChoices = Pick<SearchChoices, 'population' | 'backend'>;

/** All that it takes to start a run again, given its data. */
export interface RunPlan {
  id: string;
  data: { id: string; name: string };
  columns: ColumnOptions;
  options: SearchChoices;
  huge?: HugeChoices;
  model: ModelOption;
  metric: Metric;
  validates: boolean;
  command: string;
  /** Findings about the columns that nobody acted on. They belong beside the verdict. */
  warnings: string[];
  /** The settings at its start, to tell when they have changed. */
  form: string;
}

/** A plan, and how far it has come. */
export interface RunState extends RunPlan, Pick<RunEvent, 'work' | 'snapshot' | 'outcome'> {
  notices: string[];
  resumed: boolean;
}

/** Whether the run came to its own end, with all of its folds. */
export function isFinished({ outcome }: RunState): boolean {
  return !!outcome && outcome.result.stopped !== 'aborted' && !outcome.result.unfinishedFolds;
}
