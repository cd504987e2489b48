// Runs a tree's linked code. src/models/tree/linker.ts has the format, and evaluate.ts the meaning.

// Where each individual's code starts, and then all the code.
@group(1) @binding(0) var<storage, read> code: array<u32>;

const LARGEST = vec4f(0x1p48f);
const SMALLEST = vec4f(0x1p-100f);
const SMALLEST_DIVISOR = vec4f(0x1p-64f);
// The bit of a significand that an f32 leaves out.
const LEADING_BIT = 0x800000i;

// The stack. It is only read and written at constant indices, so that it stays in registers, and so each
// use passes over all slots. Most trees need only the first few, and skip the others.
var<private> shallow: array<vec4f, SHALLOW>;
var<private> deep: array<vec4f, DEEP>;

fn keep(value: vec4f, place: u32) {
  for (var slot = 0u; slot < SHALLOW; slot++) { // unrolled
    shallow[slot] = select(shallow[slot], value, place == slot);
  }
  if (place >= SHALLOW) {
    for (var slot = 0u; slot < DEEP; slot++) { // unrolled
      deep[slot] = select(deep[slot], value, place == SHALLOW + slot);
    }
  }
}

fn operand(at: u32, rows: vec4u) -> vec4f {
  let word = bitcast<f32>(code[at]);
  let symbol = u32(abs(word) * 0x1p-64f);
  if (symbol >= FIRST_INPUT) {
    return inputOf(rows, symbol - FIRST_INPUT);
  }
  var value = vec4f(word);
  for (var slot = 0u; slot < SHALLOW; slot++) { // unrolled
    value = select(value, shallow[slot], symbol == FIRST_SLOT + slot);
  }
  if (symbol >= FIRST_SLOT + SHALLOW) {
    for (var slot = 0u; slot < DEEP; slot++) { // unrolled
      value = select(value, deep[slot], symbol == FIRST_SLOT + SHALLOW + slot);
    }
  }
  return value;
}

fn bounded(value: vec4f) -> vec4f {
  return select(value, vec4f(), abs(value) < SMALLEST);
}

fn significand(size: vec4i) -> vec4i {
  return (size & vec4i(LEADING_BIT - 1)) | vec4i(LEADING_BIT);
}

// bounded(a / b), rounded to the nearest as on a CPU. A GPU's own quotient may be 2.5 units off, so
// that 3 / 6 misses 1 / 2. Here it is only a guess, which the remainder in integers corrects.
fn quotient(a: vec4f, b: vec4f) -> vec4f {
  let sizeA = bitcast<vec4i>(abs(a));
  let sizeB = bitcast<vec4i>(abs(b));
  let divisor = significand(sizeB);
  var dividend = significand(sizeA);
  dividend = select(dividend, 2 * dividend, dividend < divisor);
  let unit = 1 / vec4f(divisor);
  let guess = vec4i(vec4f(dividend) * unit * f32(LEADING_BIT));
  // The products wrap around, but their difference is small and exact. They are unsigned, because
  // Safari leaves a signed overflow undefined.
  let remainder = bitcast<vec4i>(vec4u(dividend) * u32(LEADING_BIT) - vec4u(guess) * vec4u(divisor));
  let steps = vec4i(floor(vec4f(remainder) * unit));
  // No quotient lies halfway between two floats.
  let nearest = guess + steps + vec4i(2 * (remainder - steps * divisor) > divisor);
  let exponent = (sizeA - sizeB) >> vec4u(23);
  let size = (exponent + 126) * LEADING_BIT + nearest;
  let zero = (sizeA == vec4i()) | (size < bitcast<vec4i>(SMALLEST));
  let result = bitcast<vec4f>(select(size, vec4i(), zero));
  return select(result, -result, (a < vec4f()) != (b < vec4f()));
}

fn scoreRows(individual: u32, rows: vec4u) -> vec4f {
  var at = code[individual];
  var value = vec4f();
  loop {
    let head = u32(bitcast<f32>(code[at]));
    let a = operand(at + 1u, rows);
    let b = operand(at + 2u, rows);
    at += 3u;
    switch (head % 8u) {
      case ADD: { value = a + b; }
      case SUB: { value = a - b; }
      case MUL: { value = bounded(a * b); }
      case DIV: {
        let vanishes = abs(b) < SMALLEST_DIVISOR;
        value = select(quotient(a, select(b, vec4f(1), vanishes)), vec4f(1), vanishes);
      }
      case MIN: { value = min(a, b); }
      case MAX: { value = max(a, b); }
      default: {
        value = select(operand(at + 1u, rows), operand(at, rows), a > b);
        at += 2u;
      }
    }
    value = clamp(value, -LARGEST, LARGEST);
    if (head < 8u) {
      break;
    }
    keep(value, head / 8u - 1u);
  }
  return value;
}
