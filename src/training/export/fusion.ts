// Code for a model that scales its inputs within each query, and so scores one query's candidates together.
import type { Plan, Script } from './plan.js';
import { SYNTAX } from './syntax.js';
import { lines } from './text.js';

const ABOUT = lines(
  "One input's value for each candidate: from its score, stretched from 0 to 1, and from its rank.",
  'Candidates that tie have the best of their ranks.',
);

const WRITERS: Record<
  Script,
  (missing: Plan['missing'], fills: boolean) => [fuse: string, inQuery: string]
> = {
  js: (missing, fills) => [
    lines(
      'export function fuse(candidates) {',
      '  const rows = candidates.map((candidate) => INPUTS.map((input) => read(candidate, input)));',
      `  const kept = [...rows.keys()].filter((row) => !rows[row].${missing === 'skip' ? 'some' : 'every'}(Number.isNaN));`,
      '  const values = INPUTS.map((input, i) => inQuery(input, kept.map((row) => rows[row][i])));',
      '  const scores = rows.map(() => NaN);',
      '  kept.forEach((row, at) => {',
      '    scores[row] = merge(Object.fromEntries(INPUTS.map(({ name }, i) => [name, values[i][at]])));',
      '  });',
      '  return scores;',
      '}',
    ),
    lines(
      'function inQuery(input, cells) {',
      missing === 'refuse' &&
        '  if (cells.some(Number.isNaN)) throw new Error(`${shown(input.name)} is missing`);',
      `  const costs = cells.map((cell) => -input.way * ${fills ? '(Number.isNaN(cell) ? input.fill : cell)' : 'cell'});`,
      '  const sorted = costs.filter((cost) => !Number.isNaN(cost)).sort((a, b) => a - b);',
      '  const ranks = new Map(sorted.map((cost, at) => [cost, at + 1]).reverse());',
      '  const finite = sorted.filter(Number.isFinite);',
      '  const [best = 0, worst = 0] = [finite[0], finite.at(-1)];',
      '  return costs.map((cost) => {',
      missing === 'fill' && '    if (Number.isNaN(cost)) return input.blank;',
      '    const byScore = cost <= best ? 1 : cost >= worst ? 0 : (worst / 2 - cost / 2) / (worst / 2 - best / 2);',
      '    const byRank = Math.max(0, 1 - Math.log(ranks.get(cost)) / Math.log(input.depth + 1));',
      '    return (1 - input.share) * byScore + input.share * byRank;',
      '  });',
      '}',
    ),
  ],
  python: (missing, fills) => [
    lines(
      'def fuse(candidates):',
      '    rows = [[_read(candidate, each) for each in INPUTS] for candidate in candidates]',
      `    kept = [row for row, cells in enumerate(rows) if not ${missing === 'skip' ? 'any' : 'all'}(map(math.isnan, cells))]`,
      '    values = {each["name"]: _in_query(each, [rows[row][i] for row in kept]) for i, each in enumerate(INPUTS)}',
      '    scores = [math.nan] * len(rows)',
      '    for at, row in enumerate(kept):',
      '        scores[row] = _merge({name: own[at] for name, own in values.items()})',
      '    return scores',
    ),
    lines(
      'def _in_query(each, cells):',
      missing === 'refuse' &&
        '    if any(map(math.isnan, cells)):\n        raise ValueError(repr(each["name"]) + " is missing")',
      `    costs = [-each["way"] * ${fills ? '(each["fill"] if math.isnan(cell) else cell)' : 'cell'} for cell in cells]`,
      '    ordered = sorted(cost for cost in costs if not math.isnan(cost))',
      '    ranks = {cost: rank for rank, cost in reversed(list(enumerate(ordered, 1)))}',
      '    finite = [cost for cost in ordered if math.isfinite(cost)] or [0.0]',
      '    best, worst = finite[0], finite[-1]',
      '',
      '    def value(cost):',
      missing === 'fill' && '        if math.isnan(cost):\n            return each["blank"]',
      '        by_score = 1 if cost <= best else 0 if cost >= worst else (worst / 2 - cost / 2) / (worst / 2 - best / 2)',
      '        by_rank = max(0, 1 - math.log(ranks[cost]) / math.log(each["depth"] + 1))',
      '        return (1 - each["share"]) * by_score + each["share"] * by_rank',
      '',
      '    return [value(cost) for cost in costs]',
    ),
  ],
  php: (missing, fills) => [
    lines(
      'function fuse(array $candidates): array',
      '{',
      '    $rows = array_map(fn ($row) => array_map(fn ($input) => wowa_read($row, $input), WOWA_INPUTS), $candidates);',
      `    $kept = array_filter($rows, fn ($cells) => ${missing === 'skip' ? "!array_filter($cells, 'is_nan')" : "in_array(false, array_map('is_nan', $cells))"});`,
      '    $values = [];',
      '    foreach (WOWA_INPUTS as $i => $input) {',
      '        foreach (wowa_in_query($input, array_map(fn ($cells) => $cells[$i], $kept)) as $row => $value) {',
      "            $values[$row][$input['name']] = $value;",
      '        }',
      '    }',
      "    return array_replace(array_map(fn () => NAN, $rows), array_map('wowa_merge', $values));",
      '}',
    ),
    lines(
      'function wowa_in_query(array $input, array $cells): array',
      '{',
      missing === 'refuse' &&
        `    if (array_filter($cells, 'is_nan')) throw new InvalidArgumentException(wowa_shown($input['name']) . " is missing");`,
      `    $costs = array_map(fn ($cell) => -$input['way'] * ${fills ? "(is_nan($cell) ? $input['fill'] : $cell)" : '$cell'}, $cells);`,
      '    $sorted = array_filter($costs, fn ($cost) => !is_nan($cost));',
      '    asort($sorted);',
      "    $finite = array_filter($sorted, 'is_finite') ?: [0.0];",
      '    [$best, $worst] = [min($finite), max($finite)];',
      `    $values = ${missing === 'fill' ? "array_map(fn () => $input['blank'], $cells)" : '[]'};`,
      '    [$place, $rank, $last] = [0, 0, null];',
      '    foreach ($sorted as $row => $cost) {',
      '        $place++;',
      '        if ($cost !== $last) [$rank, $last] = [$place, $cost];',
      '        $byScore = $cost <= $best ? 1 : ($cost >= $worst ? 0 : ($worst / 2 - $cost / 2) / ($worst / 2 - $best / 2));',
      "        $byRank = max(0, 1 - log($rank) / log($input['depth'] + 1));",
      "        $values[$row] = (1 - $input['share']) * $byScore + $input['share'] * $byRank;",
      '    }',
      '    return $values;',
      '}',
    ),
  ],
};

/** The function `fuse`, which takes the place of `score`, and its helper. */
export function fusionCode({ missing, inputs }: Plan, language: Script): string {
  const syntax = SYNTAX[language];
  const fills = inputs.some(({ inQuery }) => inQuery?.fill !== undefined);
  const [fuse, inQuery] = WRITERS[language](missing, fills);
  return fuse + syntax.gap + lines(syntax.comment(ABOUT), inQuery);
}
