import { InputError } from '../../support/errors.js';
import type { Report } from '../report.js';
import { drawAbout, drawMistakes, drawNotices } from './closing.js';
import { drawCurves } from './curves.js';
import { drawInputs } from './inputs.js';
import { Markup, markup, named } from './markup.js';
import { drawMerging } from './merging.js';
import { drawQueries } from './queries.js';
import chartsStyle from './styles/charts.css?raw';
import monitoringStyle from './styles/monitoring.css?raw';
import pageStyle from './styles/page.css?raw';
import tablesStyle from './styles/tables.css?raw';
import textStyle from './styles/text.css?raw';
import { drawThreshold } from './threshold.js';
import { drawVerdict } from './verdict.js';

type SectionId =
  | 'verdict'
  | 'queries'
  | 'curves'
  | 'threshold'
  | 'inputs'
  | 'merging'
  | 'mistakes'
  | 'notices'
  | 'about';

/** What {@link drawReport} gives. */
export interface DrawnReport<Id extends string = SectionId> {
  /** The whole report as one page, which has no script and makes no request. */
  html: string;
  /** Its parts, to show in a page of your own. Put each `html` in an element of the class `wowa-report`. */
  sections: { id: Id; title: string; html: string }[];
  /** The CSS of those parts. It touches nothing outside that class. */
  style: string;
}

const SECTIONS: [SectionId, title: string, draw: (report: Report) => Markup | undefined][] = [
  ['verdict', 'Is it better than what you have?', drawVerdict],
  ['queries', 'Which queries gain, and which lose?', drawQueries],
  ['curves', 'How well does it do?', drawCurves],
  ['threshold', 'Where should you cut?', drawThreshold],
  ['inputs', 'What does it rely on?', drawInputs],
  ['merging', 'How does it merge the inputs?', drawMerging],
  ['mistakes', 'Which rows does it get most wrong?', drawMistakes],
  ['notices', 'Notices', drawNotices],
  ['about', 'The data and the run', drawAbout],
];

const style = [textStyle, tablesStyle, chartsStyle, pageStyle, monitoringStyle].join('\n');

/** Should some text ever get through as markup, the browser still runs and fetches nothing. */
const POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'";

/** Draws a report as HTML with inline SVG. Names and labels stay text. */
export function drawReport(report: Report): DrawnReport {
  if (!report?.contents)
    throw new InputError('There is nothing to draw: give the result of createReport.');
  const parts = SECTIONS.map(([id, title, draw]) => [id, title, draw(report)] as const);
  return drawPage('Model report', report.contents.about.name, parts);
}

/** A page of those parts that have something to show. `name` is that of the data. */
export function drawPage<Id extends string>(
  heading: string,
  name: string | undefined,
  parts: readonly (readonly [id: Id, title: string, drawn: Markup | undefined])[],
): DrawnReport<Id> {
  const sections = parts.flatMap(([id, title, drawn]) =>
    drawn ? { id, title, html: drawn.source } : [],
  );
  const body = sections.map(({ id, title, html }) => [
    markup`<section aria-labelledby="${id}"><h2 id="${id}">${title}</h2>${new Markup(html)}</section>`,
    '\n',
  ]);
  const page = markup`<!doctype html><html lang="en"><head><meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${POLICY}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta name="color-scheme" content="light dark">
    <title>${heading}${name !== undefined && `: ${name}`}</title>
    <link rel="icon" href="data:,">
    <style>${new Markup(style)}</style></head>
    <body class="wowa-report whole"><main>
    <h1>${heading}${name !== undefined && [': ', named(name)]}</h1>${body}</main></body></html>`;
  return { html: `${page.source}\n`, sections, style };
}
