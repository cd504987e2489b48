import { fusionCode } from './fusion.js';
import { codeForShapes, NUMERAL, type Plan } from './plan.js';
import { definitions, inputConstants, introduction, readerOf, SYNTAX } from './syntax.js';
import { float, lines, straightLine } from './text.js';

const syntax = SYNTAX.python;

/** A module for Python 3, which imports only from its standard library. */
export function writePython(plan: Plan): string {
  const { missing, ends, calibration, threshold, merge } = plan;
  return definitions(
    syntax,
    lines(
      syntax.comment(introduction(plan, 'None')),
      '',
      ...['math', 're', ...(merge.pythonImports ?? [])].map((name) => `import ${name}`),
      '',
      inputConstants(plan, syntax),
      threshold !== undefined && `THRESHOLD = ${float(threshold)}`,
    ),
    plan.query !== undefined
      ? fusionCode(plan, 'python')
      : lines(
          'def score(row):',
          `    x = {each["name"]: _prepare(each, ${readerOf(plan, syntax)}(row, each)) for each in INPUTS}`,
          missing === 'skip' && '    if any(map(math.isnan, x.values())):\n        return math.nan',
          plan.pairs.length > 0 &&
            '    x.update((pair["name"], _join(pair, row)) for pair in PAIRS)',
          '    return _merge(x)',
        ),
    calibration &&
      lines(
        'def probability(row):',
        `    log_odds = ${straightLine(calibration.slope, 'score(row)', calibration.intercept)}`,
        '    return 0.0 if log_odds < -709 else 1 / (1 + math.exp(-log_odds))',
      ),
    threshold !== undefined &&
      lines(
        'def flagged(row):',
        missing === 'skip'
          ? '    value = score(row)\n    return None if math.isnan(value) else value >= THRESHOLD'
          : '    return score(row) >= THRESHOLD',
      ),
    merge.script('python'),
    read(plan),
    ...codeForShapes(plan, {
      steps: [prepare],
      curve: [prepare],
      category: [label, prepare],
      pair: [join],
    }),
    ends && scale(plan),
  );
}

function read({ missingNumbers, ownMarkers, infinities }: Plan): string {
  return lines(
    'def _read(row, each):',
    '    name = each["name"]',
    '    cell = row.get(name)',
    '    text = "" if cell is None else str(cell).strip().lower()',
    `    if text in MISSING_WORDS${ownMarkers ? ' or text in each["words"]' : ''}:`,
    '        return math.nan',
    '    if text in ("true", "false"):',
    '        return float(text == "true")',
    infinities && '    if re.fullmatch("[+-]?inf(inity)?", text):\n        return float(text)',
    '    is_number = re.fullmatch(r"[+-]?([0-9]+(\\.[0-9]*)?|\\.[0-9]+)(e[+-]?[0-9]+)?", text)',
    '    if not is_number or math.isinf(float(text)):',
    '        raise ValueError(f"{name!r} is not a number: {text!r}")',
    '    # The text of a 32-bit or 16-bit float is that of another number.',
    '    value = float(cell if hasattr(cell, "__float__") else text)',
    ownMarkers && '    if value in each["codes"]:\n        return math.nan',
    `    return ${missingNumbers.length > 0 ? 'math.nan if value in MISSING_NUMBERS else ' : ''}value`,
  );
}

function label({ ownMarkers }: Plan): string {
  return lines(
    'def _label(row, each):',
    '    if "labels" not in each:',
    '        return _read(row, each)',
    '    cell, labels = row.get(each["name"]), each["labels"]',
    '    key = re.sub("[A-Z]", lambda it: it[0].lower(), "" if cell is None else str(cell).strip())',
    `    if key.lower() in MISSING_WORDS${ownMarkers ? ' + each["words"]' : ''}:`,
    '        return math.nan',
    `    if key not in labels and re.fullmatch("${NUMERAL}", key):`,
    '        key = _read(row, each)',
    '        if math.isnan(key):',
    '            return math.nan',
    '    return labels.index(key) if key in labels else -1',
  );
}

function prepare({ missing, ends, mirrors, codes }: Plan): string {
  const outcomes = {
    refuse: 'raise ValueError(repr(each["name"]) + " is missing")',
    skip: 'return math.nan',
    fill: 'return each["blank"]',
  };
  return lines(
    'def _prepare(each, value):',
    '    if math.isnan(value):',
    `        ${outcomes[missing]}`,
    codes &&
      '    if value in each.get("exact", []):\n        return each["worths"][each["exact"].index(value)]',
    ends && '    value = _scale(each["xs"], each["ys"], value)',
    `    return ${mirrors ? 'each["mirror"] - value if "mirror" in each else ' : ''}value`,
  );
}

function join(plan: Plan): string {
  return lines(
    'def _join(pair, row):',
    `    a, b = (_prepare(side, ${readerOf(plan, syntax)}(row, INPUTS[side["input"]])) for side in (pair["a"], pair["b"]))`,
    '    return _scale(pair["xs"], pair["ys"], a * b if pair["join"] == "product" else a - b)',
  );
}

function scale({ ends }: Plan): string {
  return lines(
    'def _scale(xs, ys, value):',
    ends === 'level'
      ? '    if value <= xs[0]:\n        return ys[0]\n    if value >= xs[-1]:\n        return ys[-1]'
      : '    if len(xs) == 1:\n        return ys[0]',
    '    i = 0',
    '    while i < len(xs) - 2 and xs[i + 1] <= value:',
    '        i += 1',
    '    share = (value / 2 - xs[i] / 2) / (xs[i + 1] / 2 - xs[i] / 2)',
    '    return ys[i] + (ys[i + 1] - ys[i]) * share',
  );
}
