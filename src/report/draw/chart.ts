// Charts as inline SVG. They take their colours from classes, so a page with a strict policy can show them.
import { clamp } from '../../support/arrays.js';
import type { Point } from '../report.js';
import type { ChartAxis } from './axes.js';
import { type Content, type Markup, markup } from './markup.js';

export interface ChartFrame {
  readonly x: ChartAxis;
  readonly y: ChartAxis;
  /** What the chart shows, for those who cannot see it. */
  readonly label: string;
  /** A chart without them is drawn small. */
  readonly titles?: readonly [x: string, y: string];
}

/** Draws within a chart, in the units of its axes. */
export interface Pen {
  line(kind: string, points: readonly Point[]): Markup;
  dot(kind: string, point: Point, radius?: number): Markup;
  /** A square of side 1 around a point. Its `strength` is from 0 to 1. */
  cell(kind: string, point: Point, strength: number, text: string): Markup;
}

const LARGE = { width: 380, height: 290, right: 18, top: 10, bottom: 42 };
const SMALL = { width: 200, height: 120, right: 18, top: 8, bottom: 21 };
const LETTER_WIDTH = 6.6;

export function chart({ x, y, label, titles }: ChartFrame, draw: (pen: Pen) => Content): Markup {
  const { width, height, right, top, bottom } = titles ? LARGE : SMALL;
  const longest = Math.max(...y.ticks.map(([, text]) => text.length));
  const left = Math.round((titles ? 28 : 10) + LETTER_WIDTH * longest);
  const [end, floor] = [width - right, height - bottom];
  const across = (value: number): number =>
    tenths(left + clamp(x.place(value), 0, 1) * (end - left));
  const up = (value: number): number => tenths(floor - clamp(y.place(value), 0, 1) * (floor - top));
  const pen: Pen = {
    line(kind, points) {
      const places = points.map((point) => `${across(point[0])} ${up(point[1])}`);
      const path = places.filter((place, at) => place !== places[at - 1]).join(' ');
      return markup`<path class="line ${kind}" d="M${path}"/>`;
    },
    dot: (kind, point, radius = 3.5) =>
      markup`<circle class="dot ${kind}" cx="${across(point[0])}" cy="${up(point[1])}" r="${radius}"/>`,
    cell(kind, [a, b], strength, text) {
      const [from, high] = [across(a - 0.5), up(b + 0.5)];
      return markup`<rect class="cell ${kind}" x="${from}" y="${high}" width="${tenths(across(a + 0.5) - from)}"
        height="${tenths(up(b - 0.5) - high)}" fill-opacity="${strength.toFixed(2)}"/>${
          text &&
          markup`<text class="sign" x="${across(a)}" y="${tenths(up(b) + 3.5)}">${text}</text>`
        }`;
    },
  };
  const grid = [
    ...x.ticks.map(([value]) => `M${across(value)} ${top}V${floor}`),
    ...y.ticks.map(([value]) => `M${left} ${up(value)}H${end}`),
  ];
  const xLabels = uncrowded(
    x.ticks.map(([value, text]) => ({ at: across(value), text })),
    width,
  );
  return markup`<svg class="chart" viewBox="0 0 ${width} ${height}" role="img" aria-label="${label}">
    <path class="grid" d="${grid.join('')}"/><path class="axis" d="M${left} ${top}V${floor}H${end}"/>
    <g text-anchor="middle">
      ${xLabels.map(({ at, text }) => markup`<text x="${at}" y="${floor + 16}">${text}</text>`)}
      ${
        titles &&
        markup`<text x="${(left + end) / 2}" y="${height - 5}">${titles[0]}</text>
        <text transform="translate(12 ${(top + floor) / 2}) rotate(-90)">${titles[1]}</text>`
      }
    </g>
    <g text-anchor="end">
      ${y.ticks.map(([value, text]) => markup`<text x="${left - 6}" y="${tenths(up(value) + 4)}">${text}</text>`)}
    </g>
    ${draw(pen)}
  </svg>`;
}

interface ChartLabel {
  readonly at: number;
  readonly text: string;
}

/** Keeps labels within the width, and leaves out one that would touch the last. */
function uncrowded(labels: readonly ChartLabel[], width: number): ChartLabel[] {
  let free = 0;
  return labels.flatMap(({ at, text }) => {
    const half = (LETTER_WIDTH * text.length) / 2;
    const centre = tenths(clamp(at, half, width - half));
    if (centre - half < free - 0.1) return [];
    free = centre + half + LETTER_WIDTH;
    return { at: centre, text };
  });
}

export function figure(title: string, picture: Markup, note: Content): Markup {
  return markup`<figure><figcaption>${title}</figcaption>${picture}<p class="note">${note}</p></figure>`;
}

export function legend(entries: readonly (readonly [kind: string, title: string])[]): Markup {
  const items = entries.map(
    ([kind, title]) =>
      markup`<li><svg viewBox="0 0 28 8" aria-hidden="true"><path class="line ${kind}" d="M1 4H27"/></svg>${title}</li>`,
  );
  return markup`<ul class="legend">${items}</ul>`;
}

/** A bar in a table's cell, with a whisker for its range. All are shares of the cell's width. */
export function bar(share: number, range?: readonly [number, number]): Markup {
  return strip(
    markup`<rect class="bar" y="2" height="12" rx="2" width="${along(share)}"/>${range && whisker('range', ...range)}`,
  );
}

/** A bar in a table's cell, from a line at `zero` to either side. */
export function barFrom(kind: string, zero: number, value: number): Markup {
  return strip(markup`<rect class="cell ${kind}" x="${along(Math.min(zero, value))}" y="3" height="10"
    width="${along(Math.abs(value - zero))}"/><line class="zero" x1="${along(zero)}" x2="${along(zero)}" y1="-2" y2="18"/>`);
}

/** An estimate and its interval in a table's cell, against a line at `zero`. */
export function span(kind: string, zero: number, low: number, value: number, high: number): Markup {
  return strip(markup`<line class="zero" x1="${along(zero)}" x2="${along(zero)}" y1="-8" y2="24"/>
    ${whisker(kind, low, high)}<circle class="dot ${kind}" cx="${along(value)}" cy="8" r="4"/>`);
}

function whisker(kind: string, low: number, high: number): Markup {
  const [from, to] = [along(low), along(high)];
  return markup`<g class="whisker ${kind}"><line x1="${from}" x2="${to}" y1="8" y2="8"/>${[
    from,
    to,
  ].map((at) => markup`<line x1="${at}" x2="${at}" y1="4" y2="12"/>`)}</g>`;
}

function strip(contents: Markup): Markup {
  return markup`<svg class="strip" height="16" aria-hidden="true">${contents}</svg>`;
}

function along(share: number): string {
  return `${tenths(100 * clamp(share || 0, 0, 1))}%`;
}

function tenths(value: number): number {
  return Math.round(10 * value) / 10;
}
