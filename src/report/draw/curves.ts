import { clamp } from '../../support/arrays.js';
import { capitalised } from '../../wording/messages.js';
import type { Bin, ReportContents, RocCurves, Point, Report } from '../report.js';
import { type ChartAxis, linearAxis, rareSharesAxis, SHARES } from './axes.js';
import { chart, figure, legend, type Pen } from './chart.js';
import { percent, ROWS } from './format.js';
import { type Content, type Markup, markup } from './markup.js';

type Fit = NonNullable<ReportContents['fit']>;

const FITTED = ['model', 'regression'] as const;

/** A straight stretch of a ROC curve bends on the other charts, so it is drawn in steps of this. */
const STEP = 0.02;

export function drawCurves({ contents, threshold }: Report): Markup | undefined {
  const { curves, fit, basis, standings } = contents;
  if (!curves && !fit) return undefined;
  const shown = standings.filter(({ contender }) => curves ?? fit?.[contender]);
  const marked: Point | undefined =
    threshold?.basis === basis ? [threshold.falsePositiveRate, threshold.recall] : undefined;
  return markup`<p>${sourceOf(contents)}${marked && ' The ring marks the threshold.'}</p>
    ${legend(shown.map(({ contender, title }) => [contender, capitalised(title)]))}
    <div class="charts">${curves && drawRanking(contents, curves, marked)}${drawFit(contents)}</div>
    ${
      curves &&
      !fit &&
      !contents.calibrated &&
      markup`<p class="note">There is no chart of calibration, since this model gives scores and no probabilities. Train with <code data-option="auto">--auto</code> for those.</p>`
    }`;
}

function sourceOf({ basis, curves }: ReportContents): string {
  if (basis === 'training')
    return 'These charts are only from the training rows, which flatter the model.';
  if (basis === 'given') return 'These charts are from all rows of this data.';
  if (!curves) return 'These charts put the held-out rows of all folds together.';
  return curves.pooled
    ? 'The model’s curve puts the held-out rows of all folds together. A baseline’s is the mean of the folds’ curves.'
    : 'Each curve is the mean of the folds’ curves on their held-out rows.';
}

function drawRanking(
  { basis, about, standings }: ReportContents,
  { roc, prevalence }: RocCurves,
  marked?: Point,
): Content {
  const plot = (
    name: string,
    x: ChartAxis,
    titles: [string, string],
    from: (point: Point) => Point[],
  ): Markup =>
    chart(
      {
        x,
        y: SHARES,
        titles,
        label: `${name} curves of the model and its baselines, on ${ROWS[basis]}`,
      },
      (pen) => [
        standings
          .toReversed()
          .map(({ contender: it }) => pen.line(it, inSteps(roc[it]).flatMap(from))),
        marked && from(marked).map((point) => pen.dot('ring', point, 6)),
      ],
    );
  const negatives = about.rows - (about.positives ?? 0);
  const decades = clamp(Math.floor(Math.log10(negatives)), 2, 4);
  const rates: [string, string] = [
    'Negative rows flagged (false alarms)',
    'Positive rows caught (recall)',
  ];
  const withPrecision = ([rate, recall]: Point): Point[] => {
    const [hits, alarms] = [recall * prevalence, rate * (1 - prevalence)];
    return hits + alarms > 0 ? [[recall, hits / (hits + alarms)]] : [];
  };
  const rare = rareSharesAxis(decades);
  return [
    figure(
      'ROC curve',
      plot('ROC', SHARES, rates, (point) => [point]),
      'Each point is one threshold. The nearer to the top left, the better.',
    ),
    figure(
      'ROC curve at few false alarms',
      plot('Stretched ROC', rare, rates, ([rate, recall]) => [
        [Math.max(rate, 10 ** -decades), recall],
      ]),
      'The same, with the left edge stretched. That is where a detector usually works.',
    ),
    figure(
      'Precision and recall',
      plot(
        'Precision-recall',
        SHARES,
        [rates[1], 'Flags that are right (precision)'],
        withPrecision,
      ),
      `The nearer to the top right, the better. Flagging at random would be right for ${percent(prevalence)}.`,
    ),
  ];
}

function inSteps(curve: readonly Point[]): Point[] {
  return curve.flatMap(([rate, recall], at): Point[] => {
    const [fromRate, from] = curve[at - 1] ?? [rate, recall];
    // The first rise is drawn in steps too, so that its precision starts at the left edge.
    const bends = recall > from && (rate > fromRate || from === 0);
    const steps = bends ? Math.ceil((rate - fromRate + recall - from) / STEP) : 1;
    return Array.from({ length: steps }, (_, step) => {
      // The steps are short at first, where the bend is sharpest.
      const share = ((step + 1) / steps) ** 3;
      return [fromRate + share * (rate - fromRate), from + share * (recall - from)];
    });
  });
}

function drawFit({ fit, curves, basis }: ReportContents): Content {
  if (!fit) return undefined;
  const ends = binsOf(fit).flatMap((it) => [it.predicted, it.low, it.high]);
  const [low, high] = curves ? [0, 1] : [Math.min(...ends), Math.max(...ends)];
  const axis = curves ? SHARES : linearAxis(low, high);
  const [title, ...titles] = curves
    ? (['Calibration', 'Probability given', 'Rows that are positive'] as const)
    : (['Predicted against actual', 'Predicted', 'Actual, on average'] as const);
  const picture = chart(
    { x: axis, y: axis, titles, label: `${title}, on ${ROWS[basis]}` },
    (pen) => [
      pen.line('ideal', [
        [low, low],
        [high, high],
      ]),
      fit.model?.map((bin) =>
        pen.line('spread', [
          [bin.predicted, bin.low],
          [bin.predicted, bin.high],
        ]),
      ),
      drawBins(pen, fit, (bin) => bin.value),
    ],
  );
  const reading = curves
    ? 'On the diagonal, a probability of 30% comes true for 30% of such rows.'
    : 'On the diagonal, predictions are right on average.';
  return [
    figure(title, picture, `Each dot is a group of similar rows, with a 95% interval. ${reading}`),
    !curves && drawErrors(fit, axis, ROWS[basis]),
  ];
}

function drawErrors(fit: Fit, x: ChartAxis, rows: string): Markup {
  const errorOf = ({ error = 0 }: Bin): number => error;
  const y = linearAxis(0, 1.1 * Math.max(...binsOf(fit).map(errorOf)));
  const titles = ['Predicted', 'Typical error (RMSE)'] as const;
  const label = `The typical error at each prediction, on ${rows}`;
  const picture = chart({ x, y, titles, label }, (pen) => drawBins(pen, fit, errorOf));
  return figure(
    'Where the errors are',
    picture,
    'How far off a single prediction is, in those groups. Lower is better.',
  );
}

function drawBins(pen: Pen, fit: Fit, heightOf: (bin: Bin) => number): Content {
  return FITTED.toReversed().map((contender) => {
    const points = fit[contender]?.map((bin): Point => [bin.predicted, heightOf(bin)]);
    return points && [pen.line(contender, points), points.map((it) => pen.dot(contender, it))];
  });
}

function binsOf(fit: Fit): Bin[] {
  return FITTED.flatMap((contender) => fit[contender] ?? []);
}
