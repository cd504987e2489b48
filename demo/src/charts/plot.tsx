import type { ChartConfiguration, ChartDataset, ScaleOptions, Tick } from 'chart.js';
import type { ComponentChildren, JSX } from 'preact';
import { count } from '../../../src/wording/numbers.js';
import { compact, figure } from '../text/format.js';
import type { PlotPoint } from '../worker/models.js';
import { Canvas } from './canvas.js';
import type { Palette } from './palette.js';

export interface PlotAxis {
  title: string;
  min?: number;
  max?: number;
  log?: boolean;
  /** Whole numbers, shown in short. */
  counts?: boolean;
  /** Values far below 1, shown with an exponent. */
  tiny?: boolean;
  /** Ticks at these values only. */
  ticks?: number[];
  /** The axis reaches at least this far. */
  suggestedMax?: number;
}

export interface Series {
  name: string;
  points: PlotPoint[];
  colour: keyof Palette;
  look: keyof typeof LOOKS;
  /** Each step takes the height of the point that ends it. */
  stepped?: boolean;
  /** Its name in the legend, which several series may share. Null leaves it out. */
  legend?: string | null;
}

const LOOKS = {
  line: { showLine: true, borderWidth: 2.25, pointRadius: 0 },
  thin: { showLine: true, borderWidth: 1, pointRadius: 0 },
  dashed: { showLine: true, borderWidth: 1.5, pointRadius: 0, borderDash: [5, 4] },
  joined: { showLine: true, borderWidth: 2, pointRadius: 3.5 },
  joinedSquares: { showLine: true, borderWidth: 2, pointRadius: 4.5, pointStyle: 'rect' },
  dots: { borderWidth: 0, pointRadius: 1.75 },
  points: { borderWidth: 0, pointRadius: 4.5 },
  marker: { borderWidth: 2, pointRadius: 6.5, backgroundColor: 'transparent' },
} satisfies Record<string, Partial<ChartDataset<'scatter'>>>;

interface Props {
  title: ComponentChildren;
  label: string;
  x: PlotAxis;
  y: PlotAxis;
  /** The first is drawn on top. */
  series: Series[];
  onPick?: (series: Series, point: number) => void;
}

/** Lines and points on two numeric axes. */
export function Plot({ title, label, x, y, series, onPick }: Props): JSX.Element {
  const configure = (palette: Palette): ChartConfiguration<'scatter'> => ({
    type: 'scatter',
    data: { datasets: series.map((one) => datasetOf(one, palette)) },
    options: {
      layout: { padding: { top: 6, right: 6 } },
      interaction: { mode: 'nearest', intersect: false },
      onClick: (_, [hit]) => hit && onPick?.(series[hit.datasetIndex], hit.index),
      scales: { x: scaleOf(x, palette), y: scaleOf(y, palette) },
      plugins: {
        tooltip: {
          displayColors: false,
          filter: (_, index) => index === 0,
          callbacks: {
            title: ([item]) => item?.dataset.label,
            label: ({ parsed }) => [reading(x, parsed.x), reading(y, parsed.y)],
          },
        },
      },
    },
  });
  return (
    <figure class="chart">
      <figcaption>
        <h3>{title}</h3>
        <Legend series={series} />
      </figcaption>
      <Canvas label={label} configure={configure} />
    </figure>
  );
}

function Legend({ series }: Pick<Props, 'series'>): JSX.Element | null {
  const entries = new Map(
    series.flatMap((one) => (one.legend === null ? [] : [[one.legend ?? one.name, one] as const])),
  );
  if (entries.size === 0) return null;
  return (
    <ul class="legend">
      {Array.from(entries, ([name, { look, colour }]) => (
        <li key={name}>
          <span class={`key ${look}`} style={{ color: `var(--${colour})` }} />
          {name}
        </li>
      ))}
    </ul>
  );
}

function datasetOf(series: Series, palette: Palette): ChartDataset<'scatter'> {
  const { name, points, colour, look, stepped } = series;
  return {
    label: name,
    data: points,
    borderColor: palette[colour],
    backgroundColor: palette[colour],
    borderJoinStyle: 'round',
    stepped: stepped && 'after',
    clip: 8,
    ...LOOKS[look],
    // A line of one point would show nothing.
    ...(points.length === 1 && LOOKS[look].pointRadius === 0 && { pointRadius: 2.5 }),
  };
}

function scaleOf(axis: PlotAxis, { muted, line }: Palette): ScaleOptions<'linear' | 'logarithmic'> {
  const { title, min, max, suggestedMax, log, counts, tiny, ticks } = axis;
  return {
    type: log ? 'logarithmic' : 'linear',
    min,
    max,
    suggestedMax,
    title: { display: true, text: title, color: muted },
    grid: { color: line, drawTicks: false },
    border: { display: false },
    ticks: {
      color: muted,
      padding: 8,
      maxTicksLimit: ticks?.length ?? 6,
      maxRotation: 0,
      ...(tiny && { callback: (value) => (value === 0 ? '0' : Number(value).toExponential(1)) }),
      ...(counts && { precision: 0, callback: (value, _, all) => tickOf(Number(value), all) }),
    },
    afterBuildTicks(scale) {
      if (ticks) scale.ticks = ticks.map((value) => ({ value }));
    },
  } as ScaleOptions<'linear' | 'logarithmic'>;
}

function tickOf(value: number, all: Tick[]): string {
  return all.every((tick) => tick.value < 100_000) ? count(value) : compact(value);
}

function reading({ title, counts }: PlotAxis, value: number | null): string {
  return `${title}: ${(counts ? count : figure)(value ?? NaN)}`;
}
