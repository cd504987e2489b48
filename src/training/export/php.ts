import { fusionCode } from './fusion.js';
import { codeForShapes, NUMERAL, type Plan } from './plan.js';
import { definitions, inputConstants, introduction, readerOf, SYNTAX } from './syntax.js';
import { float, lines, straightLine } from './text.js';

const syntax = SYNTAX.php;

/** An error's message may reach a terminal, which must not obey a name or a cell. */
const SHOWN = syntax.define(
  'shown',
  ['value'],
  String.raw`"'" . preg_replace('/\p{C}/u', '?', print_r($value, true)) . "'"`,
);

/** A file for PHP 7.4 or later, which needs no extension. */
export function writePhp(plan: Plan): string {
  const { missing, ends, calibration, threshold } = plan;
  return definitions(
    syntax,
    `<?php\n${syntax.comment(introduction(plan, 'null'))}`,
    lines(
      inputConstants(plan, syntax),
      threshold !== undefined && syntax.constant('THRESHOLD', float(threshold)),
    ),
    plan.query !== undefined
      ? fusionCode(plan, 'php')
      : lines(
          'function score(array $row): float',
          '{',
          '    $x = [];',
          '    foreach (WOWA_INPUTS as $input) {',
          `        $x[$input['name']] = wowa_prepare($input, ${readerOf(plan, syntax)}($row, $input));`,
          '    }',
          missing === 'skip' && "    if (array_filter($x, 'is_nan')) return NAN;",
          plan.pairs.length > 0 &&
            "    foreach (WOWA_PAIRS as $pair) $x[$pair['name']] = wowa_join($pair, $row);",
          '    return wowa_merge($x);',
          '}',
        ),
    calibration &&
      lines(
        'function probability(array $row): float',
        '{',
        `    $logOdds = ${straightLine(calibration.slope, 'score($row)', calibration.intercept)};`,
        '    return 1 / (1 + exp(-$logOdds));',
        '}',
      ),
    threshold !== undefined &&
      lines(
        `function flagged(array $row): ${missing === 'skip' ? '?' : ''}bool`,
        '{',
        missing === 'skip'
          ? '    $value = score($row);\n    return is_nan($value) ? null : $value >= WOWA_THRESHOLD;'
          : '    return score($row) >= WOWA_THRESHOLD;',
        '}',
      ),
    plan.merge.script('php'),
    read(plan),
    ...codeForShapes(plan, {
      steps: [prepare],
      curve: [prepare],
      category: [label, prepare],
      pair: [join],
    }),
    ends && scale(plan),
    SHOWN,
  );
}

/** Whether `$text` marks a missing cell. */
function isMarker({ inputs, missingWords, ownMarkers }: Plan): string {
  const words = ownMarkers ? "[...WOWA_MISSING_WORDS, ...$input['words']]" : 'WOWA_MISSING_WORDS';
  const all = [...missingWords, ...inputs.flatMap((input) => input.missingWords)];
  // Without mbstring, PHP changes the case of ASCII alone. Its patterns know all letters.
  return all.some((word) => /[^ -~]/.test(word))
    ? `array_filter(${words}, fn ($word) => preg_match('/^' . preg_quote($word, '/') . '$/iu', $text))`
    : `in_array($text, ${words}, true)`;
}

function read(plan: Plan): string {
  const { missingNumbers, ownMarkers, infinities } = plan;
  return lines(
    'function wowa_read(array $row, array $input): float',
    '{',
    "    $name = $input['name'];",
    "    $cell = $row[$name] ?? '';",
    '    if (is_string($cell)) {',
    '        $text = strtolower(trim($cell));',
    `        if (${isMarker(plan)}) return NAN;`,
    infinities &&
      "        if (preg_match('/^[+-]?inf(inity)?$/', $text)) return $text[0] === '-' ? -INF : INF;",
    "        $cell = ['true' => 1, 'false' => 0][$text] ?? $text;",
    '    }',
    `    if (!is_numeric($cell) && !is_bool($cell) || ${infinities ? 'is_string($cell) && ' : ''}is_infinite((float) $cell)) {`,
    '        throw new InvalidArgumentException(wowa_shown($name) . " is not a number: " . wowa_shown($cell));',
    '    }',
    missingNumbers.length > 0 &&
      '    if (in_array((float) $cell, WOWA_MISSING_NUMBERS, true)) return NAN;',
    ownMarkers && "    if (in_array((float) $cell, $input['codes'], true)) return NAN;",
    '    return (float) $cell;',
    '}',
  );
}

function label(plan: Plan): string {
  return lines(
    'function wowa_label(array $row, array $input): float',
    '{',
    "    if (!isset($input['labels'])) return wowa_read($row, $input);",
    "    $cell = $row[$input['name']] ?? '';",
    '    if (is_string($cell)) {',
    '        $text = strtolower(trim($cell));',
    `        if (${isMarker(plan)}) return NAN;`,
    "        $place = array_search($text, $input['labels'], true);",
    '        if ($place !== false) return $place;',
    `        if (!preg_match('/^(${NUMERAL})$/', $text)) return -1;`,
    '    }',
    '    $value = wowa_read($row, $input);',
    "    $place = array_search($value, $input['labels'], true);",
    '    return is_nan($value) ? NAN : ($place === false ? -1 : $place);',
    '}',
  );
}

function prepare({ missing, ends, mirrors, codes }: Plan): string {
  const outcomes = {
    refuse: `throw new InvalidArgumentException(wowa_shown($input['name']) . " is missing")`,
    skip: 'return NAN',
    fill: "return $input['blank']",
  };
  return lines(
    'function wowa_prepare(array $input, float $value): float',
    '{',
    `    if (is_nan($value)) ${outcomes[missing]};`,
    codes && "    $at = array_search($value, $input['exact'] ?? [], true);",
    codes && "    if ($at !== false) return $input['worths'][$at];",
    ends && "    $value = wowa_scale($input['xs'], $input['ys'], $value);",
    `    return ${mirrors ? "isset($input['mirror']) ? $input['mirror'] - $value : " : ''}$value;`,
    '}',
  );
}

function join(plan: Plan): string {
  return lines(
    'function wowa_join(array $pair, array $row): float',
    '{',
    `    $prepared = fn ($side) => wowa_prepare($side, ${readerOf(plan, syntax)}($row, WOWA_INPUTS[$side['input']]));`,
    "    [$a, $b] = [$prepared($pair['a']), $prepared($pair['b'])];",
    "    return wowa_scale($pair['xs'], $pair['ys'], $pair['join'] === 'product' ? $a * $b : $a - $b);",
    '}',
  );
}

function scale({ ends }: Plan): string {
  return lines(
    'function wowa_scale(array $xs, array $ys, float $value): float',
    '{',
    '    $last = count($xs) - 1;',
    ends === 'level'
      ? '    if ($value <= $xs[0]) return $ys[0];\n    if ($value >= $xs[$last]) return $ys[$last];'
      : '    if ($last === 0) return $ys[0];',
    '    $i = 0;',
    '    while ($i < $last - 1 && $xs[$i + 1] <= $value) $i++;',
    '    $share = ($value / 2 - $xs[$i] / 2) / ($xs[$i + 1] / 2 - $xs[$i] / 2);',
    '    return $ys[$i] + ($ys[$i + 1] - $ys[$i]) * $share;',
    '}',
  );
}
