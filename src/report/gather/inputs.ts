import { type Dataset, selectRows } from '../../data/dataset.js';
import { monotonicityOf } from '../../data/preparation/curve.js';
import type { Scaling } from '../../data/preparation/scaling.js';
import { inputValues, type Range, rangeOf } from '../../data/preparation/statistics.js';
import {
  applyTerms,
  byShape,
  type CategoryTerm,
  type CurveTerm,
  needsQueries,
  type QueryTerm,
  type StepsTerm,
  termsOf,
} from '../../data/preparation/terms.js';
import { familyOf, kindOf } from '../../models/kinds.js';
import { explainRows } from '../../models/reasons/explain.js';
import { indices, sum } from '../../support/arrays.js';
import { describeModel } from '../../training/model/description.js';
import { typicalOf } from '../../training/model/typical.js';
import { hasCourse, termRanges } from '../../wording/terms.js';
import type { InputSummary, Point } from '../report.js';
import type { Evidence } from './evidence.js';
import { curveByRank, mapOf, worthsOf } from './terms.js';

const MOST_POINTS = 33;
/** The reasons of this many rows, spread over the data, say how much each input matters. */
const EXPLAINED_ROWS = 500;
/** An input has a direction if its parts lean that far to one side. */
const MOSTLY = 0.8;

interface Influence {
  readonly weight: number;
  /** From 1, if a rise in the prepared input always raises the score, to −1. */
  readonly lean: number;
}

/** One entry for each term. */
export function inputsOf(evidence: Evidence): InputSummary[] {
  const { model, validation } = evidence;
  const description = describeModel(model);
  const { weights, turned, terms } = description;
  const roles = weights?.p.map((weight) => ({ weight, lean: 1 })) ?? fromReasons(evidence);
  const stability = validation && validation.folds.length > 1 ? validation.stability : undefined;
  const [ranges, typical] = [termRanges(description, stability), typicalOf(model)];
  const { dataset } = evidence.all;
  return termsOf(model).map((term, at) => {
    const role = roles?.[at];
    const { name, line } = terms[at];
    const blankOf = ({ columns: [column], blank }: CurveTerm | CategoryTerm): number | undefined =>
      inputValues(dataset, column).includes(NaN) ? blank : undefined;
    function ofOneColumn({
      columns: [column],
    }: StepsTerm | CurveTerm | QueryTerm): Omit<InputSummary, 'name'> {
      const isTurned = turned.includes(model.columns[column]);
      return {
        effect: role && effectOf(isTurned ? -role.lean : role.lean),
        turned: isTurned,
        turnedIn: stability?.turned[column],
      };
    }
    const drawn = byShape<Omit<InputSummary, 'name'>>(term, {
      steps: (own) => ({
        ...ofOneColumn(own),
        curve: own.scaling && curveOf(own.scaling, own.mirror),
      }),
      category: (own) => ({
        turned: false,
        blank: blankOf(own),
        worths: worthsOf(model, own.columns[0], own.codes, own.scaling.to[0]),
      }),
      query: (own) => ({ ...ofOneColumn(own), curve: curveByRank(own, dataset), byRank: true }),
      pair: (own) => ({
        turned: false,
        map: mapOf(model, own, dataset),
        chosenIn: ranges?.[at].folds,
      }),
      curve(own) {
        const {
          columns: [column],
          codes,
        } = own;
        const cells = inputValues(dataset, column).filter(
          (cell) => Number.isFinite(cell) && !codes?.from.includes(cell),
        );
        return {
          ...ofOneColumn(own),
          curve: withinData(curveOf(own.scaling), rangeOf(cells)),
          blank: blankOf(own),
          worths: codes && worthsOf(model, column, codes, typical[at]),
        };
      },
    });
    const said = hasCourse(terms[at]) && { line, effect: 'varies' as const };
    return {
      name,
      weight: role?.weight,
      range: ranges?.[at],
      ...drawn,
      ...said,
      ...(drawn.byRank && { effect: drawn.effect }),
    };
  });
}

/** A learned curve has a point past each end of its training rows, which is left out unless rows reach it. */
function withinData(curve: Point[], { min, max }: Range): Point[] {
  const kept = curve.slice(
    curve[0][0] < min ? 1 : 0,
    curve[curve.length - 1][0] > max ? -1 : undefined,
  );
  return kept.length > 1 ? kept : curve;
}

function curveOf({ from, to }: Scaling, mirror?: number): Point[] {
  // A curve that turns keeps more, so that it loses no peak.
  const turns = monotonicityOf({ scaling: { from, to } }) === 0;
  const count = Math.min(from.length, turns ? 4 * MOST_POINTS : MOST_POINTS);
  return Array.from({ length: count }, (_, point) => {
    const at = count === 1 ? 0 : Math.round((point * (from.length - 1)) / (count - 1));
    return [from[at], mirror === undefined ? to[at] : mirror - to[at]];
  });
}

/** How much each term moves the score, and which way, from the reasons of some rows. */
function fromReasons(evidence: Evidence): Influence[] | undefined {
  const { model } = evidence;
  if (kindOf(model).code) return undefined;
  const [terms, { dataset }] = [termsOf(model), evidence.all];
  const rows = needsQueries(terms)
    ? spreadRows(applyTerms(dataset, terms), evidence)
    : applyTerms(spreadRows(dataset, evidence), terms);
  const { values, inputs } = rows;
  const typical = typicalOf(model);
  const reasons = explainRows(model, familyOf(model, inputs).scorer(model), rows, typical);
  const sizes = typical.map((_, input) => sum(reasons.map(({ parts }) => Math.abs(parts[input]))));
  return sizes.map((size, input) => {
    const side = (row: number): number => Math.sign(values[row * inputs + input] - typical[input]);
    const along = sum(reasons.map(({ parts }, row) => side(row) * parts[input]));
    return { weight: size / sum(sizes) || 0, lean: along / size || 0 };
  });
}

/** A rare class must be among them, or an input that fires only for it would seem unused. */
function spreadRows(dataset: Dataset, { criteria }: Evidence): Dataset {
  const rows = indices(dataset.rows);
  const isLikeFirst = (row: number): boolean => dataset.expected[row] === dataset.expected[0];
  const strata = criteria.classes
    ? [rows.filter(isLikeFirst), rows.filter((row) => !isLikeFirst(row))]
    : [rows];
  const chosen = strata.flatMap((some) => {
    const length = Math.min(some.length, EXPLAINED_ROWS / strata.length);
    return Array.from({ length }, (_, at) => some[Math.floor((at * some.length) / length)]);
  });
  return selectRows(dataset, chosen);
}

function effectOf(lean: number): InputSummary['effect'] {
  if (Math.abs(lean) < MOSTLY) return 'varies';
  return lean > 0 ? 'raises' : 'lowers';
}
