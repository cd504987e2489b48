// WOWA as `wowaScorer` computes it, with the quantifier's pieces worked out beforehand.
import type { WowaParameters } from '../../models/wowa/family.js';
import { quantifierPieces } from '../../models/wowa/quantifier.js';
import { normalised } from '../../support/arrays.js';
import type { Merge, Script, SqlMerge } from './plan.js';
import { part } from './sql-arithmetic.js';
import { constantTable, step } from './sql-text.js';
import { SYNTAX, table } from './syntax.js';
import { lines } from './text.js';

const ABOUT_P = 'The weight of each input.';
const ABOUT_Q = lines(
  'The weights of the ranks, as a curve Q from 0 to 1. Each rank has two Bezier pieces:',
  'their heights at five control points, and then the two widths.',
);
const ABOUT_MERGE = 'From the largest down, each value counts by the rise of Q across its weight.';

const MERGES: Record<Script, string> = {
  js: `function merge(x) {
  const ranked = P.map(([name, weight]) => [x[name], weight]).sort((a, b) => b[0] - a[0]);
  const rests = ranked.map(() => 0);
  for (let i = ranked.length - 1; i > 0; i--) rests[i - 1] = rests[i] + ranked[i][1];
  let [total, mass, reached] = [0, 0, 0];
  ranked.forEach(([value, weight], i) => {
    mass += weight;
    if (ranked[i + 1]?.[0] === value) return;
    const level = quantifier(mass, rests[i]);
    total += value * (level - reached);
    reached = level;
  });
  return Math.min(Math.max(total, ranked.at(-1)[0]), ranked[0][0]);
}

function quantifier(mass, rest) {
  if (rest === 0) return 1;
  const n = Q.length;
  const i = Math.min(Math.floor(mass * n), n - 1);
  const [start, left, knot, right, end, leftWidth, rightWidth] = Q[i];
  const [before, after] = [mass * n - i, i === n - 1 ? rest * n : 1 - (mass * n - i)];
  const [a, b, t] = before * rightWidth < after * leftWidth
    ? [start, left, before / leftWidth]
    : [end, right, after / rightWidth];
  return a + t * (2 * (b - a) + t * (knot - b - (b - a)));
}`,
  python: `def _merge(x):
    ranked = sorted(((x[name], weight) for name, weight in P), key=lambda pair: -pair[0])
    rests = [0.0] * len(ranked)
    for i in range(len(ranked) - 1, 0, -1):
        rests[i - 1] = rests[i] + ranked[i][1]
    total = mass = reached = 0.0
    for i, (value, weight) in enumerate(ranked):
        mass += weight
        if i + 1 < len(ranked) and ranked[i + 1][0] == value:
            continue
        level = _quantifier(mass, rests[i])
        total += value * (level - reached)
        reached = level
    return min(max(total, ranked[-1][0]), ranked[0][0])


def _quantifier(mass, rest):
    if rest == 0:
        return 1.0
    n = len(Q)
    i = min(int(mass * n), n - 1)
    start, left, knot, right, end, left_width, right_width = Q[i]
    before = mass * n - i
    after = rest * n if i == n - 1 else 1 - before
    if before * right_width < after * left_width:
        a, b, t = start, left, before / left_width
    else:
        a, b, t = end, right, after / right_width
    return a + t * (2 * (b - a) + t * (knot - b - (b - a)))`,
  php: `function wowa_merge(array $x): float
{
    $ranked = array_map(fn ($input) => [$x[$input[0]], $input[1]], WOWA_P);
    usort($ranked, fn ($a, $b) => $b[0] <=> $a[0]);
    $last = count($ranked) - 1;
    $rests = [$last => 0.0];
    for ($i = $last; $i > 0; $i--) $rests[$i - 1] = $rests[$i] + $ranked[$i][1];
    $total = $mass = $reached = 0.0;
    foreach ($ranked as $i => [$value, $weight]) {
        $mass += $weight;
        if ($i < $last && $ranked[$i + 1][0] == $value) continue;
        $level = wowa_quantifier($mass, $rests[$i]);
        $total += $value * ($level - $reached);
        $reached = $level;
    }
    return min(max($total, $ranked[$last][0]), $ranked[0][0]);
}

function wowa_quantifier(float $mass, float $rest): float
{
    if ($rest == 0) return 1.0;
    $n = count(WOWA_Q);
    $i = min((int) ($mass * $n), $n - 1);
    [$start, $left, $knot, $right, $end, $leftWidth, $rightWidth] = WOWA_Q[$i];
    $before = $mass * $n - $i;
    $after = $i === $n - 1 ? $rest * $n : 1 - $before;
    [$a, $b, $t] = $before * $rightWidth < $after * $leftWidth
        ? [$start, $left, $before / $leftWidth]
        : [$end, $right, $after / $rightWidth];
    return $a + $t * (2 * ($b - $a) + $t * ($knot - $b - ($b - $a)));
}`,
};

export function wowaMerge({ w, p, interpolation }: WowaParameters, names: string[]): Merge {
  const shares = normalised(p);
  const used = [...p.keys()].filter((input) => p[input] > 0);
  const pieces = quantifierPieces(w, interpolation).map((piece) => {
    const { start, left, knot, right, end, leftWidth, rightWidth } = piece;
    return [start, left, knot, right, end, leftWidth, rightWidth];
  });
  return {
    used,
    script(language) {
      const syntax = SYNTAX[language];
      const weights = used.map(
        (input) => `[${syntax.text(names[input])}, ${syntax.number(shares[input])}]`,
      );
      const rows = pieces.map((piece) => `[${piece.map((it) => syntax.number(it)).join(', ')}]`);
      const constants = lines(
        syntax.comment(ABOUT_P),
        table(syntax, 'P', weights),
        '',
        syntax.comment(ABOUT_Q),
        table(syntax, 'Q', rows),
      );
      return constants + syntax.gap + lines(syntax.comment(ABOUT_MERGE), MERGES[language]);
    },
    sql: () =>
      wowaSql(
        used.map((input) => [String(input + 1), shares[input]]),
        pieces,
      ),
  };
}

/** CROSS JOIN keeps SQLite to this order. In the other, it works a row out again for each constant. */
function wowaSql(weights: (string | number)[][], pieces: number[][]): SqlMerge {
  const n = pieces.length;
  const comment = (text: string): string => text.replace(/^/gm, '-- ');
  return {
    constants: [
      lines(comment(ABOUT_P), constantTable('p(input, weight)', weights)),
      lines(
        comment(ABOUT_Q),
        constantTable(
          'q(i, q0, q1, q2, q3, q4, left_width, right_width)',
          pieces.map((piece, index) => [String(index), ...piece]),
        ),
      ),
    ],
    steps: [
      lines(
        comment(ABOUT_MERGE),
        step(
          'ranked AS',
          `SELECT x, ${n} * sum(sum(weight)) OVER (ORDER BY x DESC) AS mass,`,
          `  ${n} * sum(sum(weight)) OVER (ORDER BY x ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS rest`,
          'FROM prepared CROSS JOIN p WHERE p.input = prepared.input GROUP BY x',
        ),
      ),
      step(
        'placed AS',
        `SELECT *, mass - i AS t0, CASE WHEN i = ${n - 1} THEN rest ELSE 1 - (mass - i) END AS t1`,
        `FROM ranked CROSS JOIN q WHERE i <= mass AND (mass < i + 1 OR i = ${n - 1})`,
      ),
      step(
        'sides AS',
        `SELECT *, ${part('t0', 'right_width')}`,
        `  < ${part('t1', 'left_width')} AS is_left`,
        'FROM placed',
      ),
      step(
        'pieces AS MATERIALIZED',
        'SELECT x, q2, CASE WHEN is_left THEN q0 ELSE q4 END AS a, CASE WHEN is_left THEN q1 ELSE q3 END AS b,',
        '  CASE WHEN is_left THEN t0 / left_width ELSE t1 / right_width END AS t',
        'FROM sides',
      ),
      step(
        'slopes AS',
        `SELECT x, a, t, 2 * (b - a) + ${part('(q2 - b - (b - a))', 't')} AS slope`,
        'FROM pieces',
      ),
      step(
        'levels AS',
        '-- The lowest value has no rest, and so no t.',
        `SELECT x, coalesce(a + ${part('slope', 't')}, 1) AS height`,
        'FROM slopes',
      ),
      step(
        'rises AS',
        'SELECT x, height - coalesce(lag(height) OVER (ORDER BY x DESC), 0.0) AS rise FROM levels',
      ),
      step('merged AS', `SELECT sum(${part('x', 'rise')}) AS score`, 'FROM rises'),
    ],
  };
}
