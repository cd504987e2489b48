// The last sections: rows that were asked for, the notices, and what it takes to repeat the run.
import { counted, formatCount } from '../../support/errors.js';
import type { Mistake, Report } from '../report.js';
import { short, signed } from './format.js';
import { type Content, type Markup, markup, named, table } from './markup.js';

export function drawMistakes({
  contents: { mistakes, curves, basis, byQuery },
}: Report): Markup | undefined {
  if (mistakes.length === 0) return undefined;
  const reasonOf = ({ name, value, part }: Mistake['reasons'][number]): Markup =>
    markup`<span>${named(name)} = ${typeof value === 'number' ? short(value, 4) : value} (<b>${signed(short(part, 2))}</b>)</span>`;
  const rows = mistakes.map(({ row, target, score, reasons }) => [
    formatCount(row),
    short(target, 4),
    short(score, 4),
    reasons.map(reasonOf),
  ]);
  const [low, high] = byQuery ? ['irrelevant', 'relevant'] : ['negative', 'positive'];
  return markup`<p class="caution">This section holds rows of the data. Mind that before you pass the report on.</p>
    <p>${curves || byQuery ? `These are the ${low} rows that score highest, and the ${high} rows that score lowest` : 'These rows have the largest errors'}${
      basis === 'given' ? '' : ', by the model that was trained on all rows'
    }. In brackets is how far an input moved the score from that of a typical row. Rows are counted from 1, among those that were read.</p>
    ${table('mistakes', ['Row', 'Target', 'Score', 'Main reasons'], rows)}`;
}

const MOST_NOTICES = 100;
const LONGEST_NOTICE = 1000;

export function drawNotices({ notices, warnings }: Report): Markup | undefined {
  return drawList(
    notices.filter((text) => !warnings.includes(text)),
    'notices',
  );
}

export function drawList(notices: readonly string[], classes: string): Markup | undefined {
  if (notices.length === 0) return undefined;
  const shown = notices
    .slice(0, MOST_NOTICES)
    .map((text) => (text.length > LONGEST_NOTICE ? `${text.slice(0, LONGEST_NOTICE)}…` : text));
  if (notices.length > shown.length)
    shown.push(`And ${formatCount(notices.length - shown.length)} more.`);
  return markup`<ul class="${classes}">${shown.map((text) => markup`<li>${text}</li>`)}</ul>`;
}

export function drawAbout({ command, contents: { about, inputs, model } }: Report): Markup {
  const { name, digest, rows, positives, weighted, target, positive } = about;
  const size = [
    counted(rows, weighted ? 'weighted row' : 'row'),
    positives !== undefined && `${formatCount(positives)} of them positive`,
    counted(inputs.length, 'input'),
  ];
  const facts: [string, Content][] = [
    ['Data', name !== undefined && named(name)],
    [
      digest?.of === 'file' ? 'SHA-256' : 'Digest of the rows',
      digest && markup`<code>${digest.value}</code>`,
    ],
    ['Size', size.filter(Boolean).join(', ')],
    ['Target', target !== undefined && named(target)],
    ['Positive class', positive !== undefined && named(positive)],
    ['Model', model.title],
    ['Seed', about.seed],
    ['Backend', about.backend],
    ['Made by', `wowa-gpu ${about.version}`],
  ];
  return markup`<dl class="about">${facts.map(([term, fact]) => fact && markup`<dt>${term}</dt><dd>${fact}</dd>`)}</dl>
    ${command && markup`<h3>To repeat this run</h3><pre>${command}</pre>`}`;
}
