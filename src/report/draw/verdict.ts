import { type Metric, metricNamed } from '../../metrics/metric.js';
import { clamp } from '../../support/arrays.js';
import type { Difference } from '../../training/validation/verdict.js';
import { capitalised } from '../../wording/messages.js';
import { RMSE_MEANING } from '../../wording/metrics.js';
import { amount } from '../../wording/numbers.js';
import { FUSIONS } from '../../wording/queries.js';
import { caveatOnFolds, foldsInWords, OUTCOMES, SCALED_MEAN } from '../../wording/runs.js';
import type { ReportContents, Report, ContenderFigures } from '../report.js';
import { linearAxis } from './axes.js';
import { span } from './chart.js';
import { drawList } from './closing.js';
import { explainMetric, fixedFor, metricTitle, percent, ROWS, signed } from './format.js';
import { type Content, type Markup, markup, namedList, table } from './markup.js';

const FLATTERED = 'A model is fitted to its training rows, so it does worse on new ones.';

export function drawVerdict({
  verdict,
  warnings,
  threshold,
  whyNoFolds,
  contents,
}: Report): Markup {
  const { standings, metric, about, byQuery } = contents;
  const units = byQuery ? 'queries' : 'rows';
  const doubts = drawList(warnings, 'notices caution');
  if (standings.length === 0)
    return markup`${doubts}<p class="verdict close">${verdict}</p>${drawOneClass(threshold)}`;
  const outcomes = standings.flatMap(({ difference }) => difference?.outcome ?? []);
  const tone = outcomes.includes('worse') ? 'worse' : (outcomes[0] ?? 'close');
  const compared =
    outcomes.length > 0 &&
    markup`${drawDifferences(contents)}<p class="note">${explainLeading(metric)} The ranges are 95% intervals${byQuery && ' over the queries'}.
      A difference is measured on the same ${units}, so it can be clear even where two ranges overlap.
      ${outcomes.includes('close') && `Where its range holds 0, it is too close to tell: more ${units} might settle it.`}</p>`;
  return markup`${doubts}<p class="verdict ${tone}">${verdict}</p>
    ${about.interrupted && markup`<p class="caution">The search was interrupted, so this is only the best model so far.</p>`}
    ${whyNoFolds ? markup`<p>${FLATTERED} ${whyNoFolds}</p>` : drawBasis(contents)}${compared}${drawFigures(contents, !compared)}
    ${standings.some(({ contender }) => contender === 'scaledMean') && markup`<p class="note">${SCALED_MEAN}</p>`}
    ${byQuery && markup`<p class="note">${FUSIONS}</p>`}`;
}

function drawOneClass(threshold: Report['threshold']): Markup {
  if (!threshold)
    return markup`<p>Rows of one class can only count the mistakes of a threshold, and this model has none.</p>`;
  const { value, origin, falsePositives, trueNegatives, falseNegatives, truePositives } = threshold;
  const [wrong, right, kind] =
    falsePositives + trueNegatives > 0
      ? [falsePositives, trueNegatives, 'False alarms']
      : [falseNegatives, truePositives, 'Missed'];
  return markup`<p class="lead">${kind}: <b>${amount(wrong)}</b> of ${amount(wrong + right)}, which is
      <b>${percent(wrong / (wrong + right))}</b>.</p>
    <p>That is with ${origin === 'stored' ? 'the model’s' : `the ${origin}`} threshold, ${value}.
      To compare the model with its baselines takes rows of both classes.</p>`;
}

function drawBasis({
  basis,
  byQuery,
  about: { folds, unfinishedFolds, recognised },
}: ReportContents): Markup {
  if (unfinishedFolds) {
    return folds
      ? markup`<p>The rows were split into ${foldsInWords(folds.count + unfinishedFolds, folds.split)}, and the
        run was stopped among them. Each figure is a mean over the ${folds.count} that it finished, so it may be far from that of all.</p>`
      : markup`<p>${FLATTERED} No fold has been
        finished: for a verdict, let the run go on to its end.</p>`;
  }
  if (folds) {
    return markup`<p>The rows were split into ${foldsInWords(folds.count, folds.split)}${folds.split === 'stratified' && ' at random'}.
      Each figure is a mean over the ${byQuery ? 'queries' : 'folds'}, from models that had not seen the rows they scored.
      ${!byQuery && caveatOnFolds(folds.count)}</p>`;
  }
  if (basis === 'given') {
    return markup`<p>These figures hold for new rows only if the model was not trained on this data. 
      ${byQuery ? 'The best single run was picked on this data, for each query on others.' : 'The baselines were fitted on this data, each row by a fit that left it out.'}</p>`;
  }
  return markup`<p>${FLATTERED} For a verdict,
    ${recognised && 'measure it on other rows, or '}train with <code data-option="folds">--folds 5</code>.</p>`;
}

function titleOf({ title, columns }: ContenderFigures): Content {
  return [capitalised(title), columns && markup`<small>${namedList(columns, 3)}</small>`];
}

function formatOf({ metric, standings }: ReportContents): (value: number) => string {
  return fixedFor(metricNamed(metric).bounded ? 0.5 : standings[0].value);
}

function drawDifferences(contents: ReportContents): Markup {
  const { standings, metric } = contents;
  const show = formatOf(contents);
  const { bounded, direction } = metricNamed(metric);
  const most = bounded ? 1 : Infinity;
  const ends = standings.flatMap(({ difference: it }) => (it ? [it.low, it.high] : []));
  const reach = Math.max(...ends.map(Math.abs));
  const { place } = linearAxis(-reach, reach);
  // Figures that all agree, as on a few easy rows, say nothing of how far the truth may be.
  const range = (low: string, high: string): Markup =>
    markup`<small>${low === high ? 'no spread to go by' : `${low} to ${high}`}</small>`;
  const against = ({ value, low, high, outcome }: Difference): Content[] => [
    [markup`<b>${signed(show(value))}</b>`, range(signed(show(low)), signed(show(high)))],
    span(outcome, place(0), place(low), place(value), place(high)),
    markup`<span class="badge ${outcome}">${OUTCOMES[outcome]}</span>`,
  ];
  const rows = standings.map((standing) => {
    const { value, interval, difference } = standing;
    const own =
      interval && range(show(Math.max(interval.low, 0)), show(clamp(interval.high, 0, most)));
    const figure = [markup`<b>${show(value)}</b>`, own];
    return [titleOf(standing), figure, ...(difference ? against(difference) : ['', '', ''])];
  });
  const sides = direction === 'maximise' ? '← worse | better →' : '← better | worse →';
  const heads = [
    'Method',
    capitalised(metricTitle(metric)),
    'The model’s difference',
    sides,
    'The model is',
  ];
  return table('standings leading', heads, rows);
}

function explainLeading(metric: Metric): string {
  return metricNamed(metric).euclidean ? RMSE_MEANING : explainMetric(metric);
}

const otherMeanings = (): Record<string, string> => ({
  'average precision': explainMetric('average-precision'),
  'log loss':
    'Log loss and the Brier score measure the errors of the probabilities: lower is better.',
  distance: explainMetric('distance'),
});

/** The figures that have no interval, and with `leading` the run's own metric too. */
function drawFigures(contents: ReportContents, leading: boolean): Markup {
  const { standings, metric, basis } = contents;
  const titles = Object.keys(standings[0].others);
  const formats = titles.map((title) =>
    fixedFor(title === 'distance' ? standings[0].others[title] : 0.5),
  );
  const rows = standings.map((standing) => {
    const { title, value, others } = standing;
    const cells = titles.map((it, at) => (it in others ? formats[at](others[it]) : '–'));
    if (!leading) return [capitalised(title), ...cells];
    return [titleOf(standing), markup`<b>${formatOf(contents)(value)}</b>`, ...cells];
  });
  const heads = leading ? [`on ${ROWS[basis]}`, metricTitle(metric)] : [`also on ${ROWS[basis]}`];
  const meanings = titles.flatMap((title) => otherMeanings()[title] ?? []);
  return markup`${table(leading ? 'figures many leading' : 'figures many', [...heads, ...titles].map(capitalised), rows)}
    <p class="note">${leading && explainLeading(metric)} ${meanings.join(' ')}</p>`;
}
