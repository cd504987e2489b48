import type { Decisions } from '../../metrics/thresholds.js';
import { capitalised } from '../../wording/messages.js';
import { amount } from '../../wording/numbers.js';
import { confusionMatrix, DECISIONS } from '../../wording/thresholds.js';
import type { Report, ReportThreshold } from '../report.js';
import { percent, ROWS } from './format.js';
import { type Content, type Markup, markup, table } from './markup.js';

const ORIGINS: Record<ReportThreshold['origin'], string> = {
  stored: 'The model holds this threshold.',
  suggested:
    'The model holds no threshold. This one is suggested, since it balances precision and recall best (F1).',
  chosen: 'This threshold was chosen for the report.',
};

/** The rates of false alarms that other thresholds are shown for. */
const RATES = [0.0001, 0.001, 0.01, 0.05, 0.1, 0.25];
/** A rate is shown if it allows at least this many false alarms. */
const FEWEST_ALARMS = 3;

export function drawThreshold(report: Report): Markup | undefined {
  const { threshold, contents } = report;
  if (!threshold || contents.standings.length === 0) return undefined;
  const { truePositives, falsePositives, probability } = threshold;
  const counts = table(
    'counts',
    [contents.about.weighted ? 'Weight of rows' : 'Rows', ...DECISIONS.map(capitalised)],
    confusionMatrix(threshold).map(([label, cells]) => [
      capitalised(label),
      ...cells.map(({ rows, meaning }) => markup`<b>${rows}</b><small>${meaning}</small>`),
    ]),
  );
  const rate = (share: string, name: string, meaning: string): Markup =>
    markup`<div><dt>${name}</dt><dd><b>${share}</b> ${meaning}</dd></div>`;
  const precision =
    truePositives + falsePositives > 0
      ? rate(percent(threshold.precision), 'Precision', 'of flagged rows are positive')
      : rate('undefined', 'Precision', 'since no row is flagged');
  return markup`<p class="lead">Flag a row when its score is at least <b>${threshold.value}</b>${
    probability !== undefined && `, which is a probability of ${percent(probability)}`
  }.</p>
    <p>${ORIGINS[threshold.origin]} ${sourceOf(threshold)}</p>
    <div class="pair">${counts}<dl class="rates">
      ${rate(percent(threshold.recall), 'Recall', 'of positive rows are caught')}
      ${rate(percent(threshold.falsePositiveRate), 'False alarms', 'of negative rows are flagged')}
      ${precision}
    </dl></div>
    ${drawBothCounts(threshold)}${drawOthers(report)}`;
}

/** Whoever counts the flags in the predictions of the training file finds other numbers. */
function drawBothCounts(threshold: ReportThreshold): Content {
  if (!threshold.onTraining) return undefined;
  const rowOf = (name: string, counts: Decisions): Content[] => [
    name,
    markup`${amount(counts.falsePositives)} (${percent(counts.falsePositiveRate)})`,
    markup`${amount(counts.truePositives)} (${percent(counts.recall)})`,
  ];
  const rows = [
    rowOf('Expected on new rows', threshold),
    rowOf('In the predictions for the training file', threshold.onTraining),
  ];
  return table('figures both', ['At this threshold', 'False alarms', 'Caught'], rows);
}

function sourceOf({ basis, origin }: ReportThreshold): Content {
  if (basis === 'held-out') return 'The counts are from held-out rows, as expected on new ones.';
  if (basis === 'training') {
    return markup`<strong>The counts are only from the training rows</strong>, so expect worse on new ones.`;
  }
  return origin === 'stored'
    ? 'The counts are from all rows of this data.'
    : 'The counts are from the rows that it was chosen on, so expect a little worse on new ones.';
}

function drawOthers({ thresholds, contents: { about } }: Report): Content {
  const negatives = about.rows - (about.positives ?? 0);
  const picked = RATES.filter((rate) => rate * negatives >= FEWEST_ALARMS).flatMap((rate) => {
    const most = thresholds.findLast((it) => it.falsePositiveRate <= rate)?.recall;
    return thresholds.find(({ recall }) => recall > 0 && recall === most) ?? [];
  });
  const rows = [...new Set(picked)].map((it) => [
    it.value,
    ...[it.falsePositiveRate, it.recall, it.precision].map(percent),
  ]);
  if (rows.length < 2) return undefined;
  return markup`<h3>Other thresholds, on ${ROWS[thresholds[0].basis]}</h3>
    ${table('figures', ['Flag from', 'False alarms', 'Recall', 'Precision'], rows)}`;
}
