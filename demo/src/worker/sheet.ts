import { transfer } from 'comlink';
import {
  assess,
  assessTable,
  createReport,
  type Finding,
  InputError,
  inspectColumns,
  type Model,
  type Monitoring,
  monitorTable,
  predictionsToCsv,
  predictionsToRun,
  predictTable,
  type Report,
  selectData,
  type SelectOptions,
  type Table,
  type ThresholdGoal,
  type TrainingData,
} from 'wowa-gpu';
import { collectingIn, inPageWords } from '../text/messages.js';
import { modelOf } from './models.js';
import { type PackedResult, unpack } from './packing.js';
import {
  type Reasons,
  type RowOptions,
  type RowPage,
  type RowQuery,
  ScoredRows,
  type RowsView,
} from './scored-rows.js';
import { type Files, type ReadFiles, readFiles } from './reading.js';
import { noticesOf, type TableView, viewOf } from './tables.js';

export interface Tables {
  /** The same for the same contents, read in the same way. */
  id: string;
  data: TableView;
  expected?: TableView;
}

export type ColumnOptions = Omit<SelectOptions, 'expected' | 'key' | 'onNotice'>;

export type PredictionForm = 'scores' | 'reasons' | 'run';

interface Noticed {
  notices: string[];
}

export interface CheckedSheet extends Noticed {
  findings: readonly Finding[];
  /** Why these columns cannot be trained on. */
  problem?: string;
  selected?: Pick<TrainingData, 'columns' | 'target' | 'positive' | 'categories'> & {
    rows: number;
    /** For two classes: the rows of the positive one. */
    positives?: number;
    /** With queries: how many there are. */
    queries?: number;
  };
}

/** A model to measure: with the run that trained it on these rows, or from elsewhere. */
export interface Subject {
  columns: ColumnOptions;
  file: string;
  result?: PackedResult;
}

type MeasuredRows = Pick<TrainingData, 'data' | 'expected' | 'weights' | 'queries'> & Noticed;

/** Holds one file's cells, which stay in the worker. */
export class Sheet {
  #table!: Table;
  #targets: ReadFiles['targets'] = {};
  #sha256: string | undefined;
  #codes: { key: string; findings: Finding[] } | undefined;
  #scored: { key: string; rows: Promise<ScoredRows> } | undefined;

  async open(files: Files): Promise<Tables & Pick<ReadFiles, 'targetAt'>> {
    const { data, more = [], key, expected, options } = files;
    const { table, targets, targetAt } = await readFiles(files);
    [this.#table, this.#targets] = [table, targets];
    const scores = [data, ...more].filter((_, at) => at !== targetAt);
    const holder = targetAt === undefined ? expected : [data, ...more][targetAt];
    const hashes: (string | undefined)[] = [];
    for (const file of scores) hashes.push(await sha256Of(file));
    this.#sha256 = scores.length === 1 ? hashes[0] : undefined;
    const [first, ...others] = scores.map((file, at) => hashes[at] ?? stampOf(file));
    // The names of joined files are those of the inputs.
    const joining = table.joined || key ? [others, table.columns.map(({ name }) => name), key] : [];
    const id = JSON.stringify([
      first,
      holder && ((await sha256Of(holder)) ?? stampOf(holder)),
      options,
      ...joining,
    ]);
    const view = targets.expected && viewOf(targets.expected);
    return { id, data: viewOf(table), expected: view, targetAt };
  }

  check(choice: ColumnOptions): CheckedSheet {
    try {
      const {
        columns,
        categories,
        target,
        positive,
        expected,
        queries,
        findings = [],
        notices,
      } = this.#select(choice);
      return {
        findings,
        // The findings are told first.
        notices: notices.slice(findings.length),
        selected: {
          columns,
          categories,
          target,
          positive,
          rows: expected.length,
          positives: positivesOf(expected),
          queries: queries && new Set(queries).size,
        },
      };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const findings = inspectColumns(this.#table, { ...choice, ...this.#targets });
      return { findings, notices: [], problem: inPageWords(error.notice) };
    }
  }

  select(choice: ColumnOptions): TrainingData & Noticed {
    const selection = this.#select(choice);
    return transfer(selection, [selection.data.buffer]);
  }

  /** It shows `threshold`, or else the one that it suggests, whatever the model's file holds. */
  async report(subject: Subject, threshold?: number): Promise<Report> {
    const model = modelOf(subject.file).withThreshold(undefined);
    const { notices, ...rows } = await this.#rowsFor(model, subject);
    const { name } = this.#table;
    return createReport(subject.result ? { ...unpack(subject.result), model } : model, rows, {
      name,
      sha256: this.#sha256,
      notices: [...noticesOf(this.#table), ...notices],
      threshold,
    });
  }

  /** The threshold that meets a goal on the model's own scores, as the command chooses it. */
  async thresholdFor(subject: Subject, goal: ThresholdGoal): Promise<{ value?: number } & Noticed> {
    const model = modelOf(subject.file);
    const { data, expected, weights } = await this.#rowsFor(model, subject);
    const scores = await model.predictAsync(data);
    const isScored = (_: number, row: number): boolean => !Number.isNaN(scores[row]);
    const notices: string[] = [];
    const { threshold } = assess(scores.filter(isScored), expected.filter(isScored), {
      threshold: goal,
      weights: weights?.filter(isScored),
      onNotice: collectingIn(notices),
    });
    return { value: threshold?.value, notices };
  }

  /** Scores the rows for {@link page} and {@link explain}. */
  async score(subject: Subject): Promise<RowsView> {
    const { file, columns } = subject;
    const options = this.#targetOptions(subject);
    const key = JSON.stringify([file, columns]);
    if (this.#scored?.key !== key)
      this.#scored = { key, rows: ScoredRows.of(modelOf(file), this.#table, options) };
    return (await this.#scored.rows).view;
  }

  async page(query: RowQuery, first: number, count: number): Promise<RowPage | undefined> {
    return (await this.#scored?.rows)?.page(query, first, count);
  }

  async explain(row: number): Promise<Reasons | undefined> {
    return (await this.#scored?.rows)?.explain(row);
  }

  async predict(subject: Subject, form: PredictionForm): Promise<{ text: Blob } & Noticed> {
    const { missing, na, query } = this.#targetOptions(subject);
    const notices = this.#codesTaken(subject).map((it) => inPageWords(it));
    const predictions = await predictTable(modelOf(subject.file), this.#table, {
      missing,
      na,
      query,
      explain: form === 'reasons',
      onNotice: collectingIn(notices),
    });
    const [write, type] =
      form === 'run' ? [predictionsToRun, 'text/plain'] : [predictionsToCsv, 'text/csv'];
    return { text: new Blob([...write(predictions)], { type }), notices };
  }

  /** A code that “Automatic” has found in this file is not taken for a gap, since it may be the news. */
  async monitor(
    { file, columns: { missing, na, query } }: Subject,
    threshold?: number,
  ): Promise<{ found: Monitoring; advice: string[] } & Noticed> {
    const [notices, advice]: string[][] = [noticesOf(this.#table), []];
    const found = await monitorTable(modelOf(file).withThreshold(threshold), this.#table, {
      missing,
      na,
      query,
      onNotice(_, notice) {
        notices.push(inPageWords(notice));
        if (notice.kind === 'no-profile') advice.push(inPageWords(notice));
      },
    });
    return { found, notices, advice };
  }

  /** A model from elsewhere finds its own columns, as in `wowa evaluate`. */
  async #rowsFor(model: Model, subject: Subject): Promise<MeasuredRows> {
    const { columns, result } = subject;
    if (result) return this.#select(columns);
    const notices = this.#codesTaken(subject).map((it) => inPageWords(it));
    const { data, expected, weights, queries } = await assessTable(model, this.#table, {
      ...this.#targetOptions(subject),
      weight: columns.weight,
      onNotice: collectingIn(notices),
    });
    return { data, expected, weights, queries, notices };
  }

  /** The cells are read as the page says that they are, with the codes that “Automatic” has found. */
  #targetOptions(subject: Subject): RowOptions {
    const { target, positive, missing, query, na = [] } = subject.columns;
    const found = this.#codesTaken(subject).flatMap(({ markers = [] }) => markers);
    return { target, positive, missing, query, na: [...na, ...found], ...this.#targets };
  }

  /** “Flexible” learns a code's worth from the training rows. In others, one that the model lacks is missing. */
  #codesTaken({ columns, file, result }: Subject): Finding[] {
    if (!columns.auto) return [];
    const choice: ColumnOptions = result ? columns : { ...columns, increasing: 'all' };
    const { columns: names, preparation } = modelOf(file);
    const learned = names.flatMap(
      (name, at) => preparation?.inputs[at].codes?.from.map((code) => `${name}=${code}`) ?? [],
    );
    const key = JSON.stringify([choice, learned]);
    if (this.#codes?.key !== key) {
      const all = inspectColumns(this.#table, { ...choice, ...this.#targets });
      const findings = all.flatMap((finding) => {
        const markers = finding.markers?.filter((marker) => !learned.includes(marker)) ?? [];
        return markers.length > 0 ? { ...finding, markers } : [];
      });
      this.#codes = { key, findings };
    }
    return this.#codes.findings;
  }

  #select(choice: ColumnOptions): TrainingData & Noticed {
    const notices: string[] = [];
    const onNotice = collectingIn(notices);
    return {
      ...selectData(this.#table, { ...choice, ...this.#targets, onNotice }),
      notices,
    };
  }
}

function positivesOf(expected: Float64Array): number | undefined {
  const [one] = expected;
  const other = expected.find((value) => value !== one);
  if (other === undefined) return one === 0 || one === 1 ? one * expected.length : undefined;
  if (expected.some((value) => value !== one && value !== other)) return undefined;
  const positive = Math.max(one, other);
  return expected.reduce((total, value) => total + Number(value === positive), 0);
}

/** A page that is served over plain HTTP cannot hash. */
async function sha256Of(file: File): Promise<string | undefined> {
  if (!isSecureContext) return undefined;
  const bytes = new Uint8Array(await crypto.subtle.digest('SHA-256', await file.arrayBuffer()));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

function stampOf({ name, size, lastModified }: File): string {
  return [name, size, lastModified].join();
}
