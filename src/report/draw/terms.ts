// Categories and special codes as bars, and pairs as heat maps.
import type { InputSummary, PairMap } from '../report.js';
import { type ChartAxis, labelled } from './axes.js';
import { barFrom, chart } from './chart.js';
import { type Markup, markup, named } from './markup.js';

const LONGEST_LABEL = 10;
/** Past this share of a map's strongest cell, a cell has a sign, which needs no colour. */
const SIGNED = 0.4;
/** A sign stays legible on a cell of this strength. */
const STRONGEST = 0.6;

function toneOf(lead: number): string {
  return lead < 0 ? 'turned' : 'model';
}

export function drawWorths({
  values,
  leftOut,
  neutral,
}: NonNullable<InputSummary['worths']>): Markup {
  const all = [neutral, ...values.map(([, worth]) => worth)];
  const [low, high] = [Math.min(...all), Math.max(...all)];
  const place = (worth: number): number => (worth - low) / (high - low);
  const rows = values.map(
    ([label, worth]) => markup`<tr><th scope="row">${named(label)}</th>
      <td>${barFrom(toneOf(worth - neutral), place(neutral), place(worth))}</td><td>${worth.toFixed(2)}</td></tr>`,
  );
  if (leftOut > 0) {
    rows.splice(
      rows.length / 2,
      0,
      markup`<tr><td class="note" colspan="3">${leftOut} more between</td></tr>`,
    );
  }
  return markup`<table class="worths"><tbody>${rows}</tbody></table>`;
}

export function drawMap({ axes, leads }: PairMap, label: string): Markup {
  // Words have more room on the upright axis.
  const flipped = typeof axes[0].values[0] === 'string';
  const [across, up] = flipped ? axes.toReversed() : axes;
  const most = Math.max(...leads.flat().map(Math.abs)) || 1;
  const picture = chart({ x: cellAxis(across), y: cellAxis(up), label }, (pen) =>
    leads.map((row, first) =>
      row.map((lead, second) => {
        const strength = Math.abs(lead) / most;
        const sign = strength < SIGNED ? '' : lead > 0 ? '+' : '−';
        return pen.cell(
          toneOf(lead),
          flipped ? [second, first] : [first, second],
          STRONGEST * strength,
          sign,
        );
      }),
    ),
  );
  return markup`${picture}<p class="note">Across: ${named(across.name)}. Up: ${named(up.name)}.</p>`;
}

/** One step for each value, however far apart they are. */
function cellAxis({ values }: PairMap['axes'][number]): ChartAxis {
  const shown = [...values.keys()].filter(
    (at) => values.length < 6 || (values.length - 1 - at) % 2 === 0,
  );
  const labels =
    typeof values[0] === 'string'
      ? shown.map((at) => shortened(String(values[at])))
      : labelled(shown.map((at) => Number(values[at]))).map(([, text]) => text);
  return {
    place: (step) => (step + 0.5) / values.length,
    ticks: shown.map((step, at) => [step, labels[at]]),
  };
}

/** It keeps the count of further values with which a label may end. */
function shortened(label: string): string {
  const [, word = label, more = ''] = /^(.*)( \+\d+)$/s.exec(label) ?? [];
  const letters = Array.from(word);
  const room = LONGEST_LABEL - more.length;
  return letters.length > room ? `${letters.slice(0, room - 1).join('')}…${more}` : label;
}
