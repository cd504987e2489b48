// The quantifier Q of docs/wowa.md, in f32.
//
// Q can be 2·INPUTS times as steep as a line, which f32 sums of `p` are too coarse for. So weights
// are also held in fixed point, whose sums are exact in any order. Only at 0 and at 1, where Q can
// be a step, does the position come from floats, which keep their precision when they are tiny.

// Values of INTERPOLATION. The one between them is schumaker.
const TORRA = 0u;
const LINEAR = 2u;

const LAST = i32(INPUTS) - 1;

// Stands in for a width or a sum of 0. The host keeps other weights well above it.
const TINY = 1e-36f;

// One of Q's intervals: its Bézier control values, apart from the one where the two pieces meet.
struct Interval {
  start: Floats,
  left: Floats,
  right: Floats,
  end: Floats,
  // The width of the narrower piece: the left one when positive, the right one when negative.
  knot: Floats,
}

// A place in an interval, as shares of its width.
struct Position {
  interval: Ints,
  fromStart: Floats,
  fromEnd: Floats,
}

// The power of two that takes this sum of weights to between 2^30 and 2^31.
fn fixedPointScale(sum: Floats) -> Floats {
  return ldexp(Floats(1), 31 - frexp(sum * 1.001).exp);
}

fn toFixedPoint(weight: Floats, scale: Floats) -> Ints {
  return Ints(round(weight * scale));
}

// WGSL does not promise that x / x is 1.
fn shareOf(part: Ints, total: Ints) -> Floats {
  return select(Floats(part) / Floats(total), Floats(1), part == total);
}

// The harmonic mean of a weight and its neighbour, over that weight.
fn relativeHarmonic(weight: Floats, neighbour: Floats) -> Floats {
  return 2 * neighbour / max(weight + neighbour, Floats(TINY));
}

fn contrast(a: Floats, b: Floats) -> Floats {
  return abs(a - b) / max(a + b, Floats(TINY));
}

// The weights are the genes as they came: rounding them could flip a comparison, and Q would jump.
fn intervalOf(index: u32, before: Floats, weight: Floats, after: Floats, start: Floats, end: Floats) -> Interval {
  var leftWidth = Floats(0.5);
  var rightWidth = Floats(0.5);
  var leftSlope = Floats(0.5);
  var rightSlope = Floats(0.5);
  if (INTERPOLATION != LINEAR) {
    let slopeBefore = relativeHarmonic(weight, before);
    let slopeAfter = relativeHarmonic(weight, after);
    let first = index == 0u;
    if (first || index == INPUTS - 1u) {
      let inward = select(slopeBefore, slopeAfter, first);
      var innerSlope = inward / 2;
      if (INTERPOLATION == TORRA) {
        innerSlope = inward / (1 + inward);
        leftWidth = select(1 - innerSlope, innerSlope, first);
        rightWidth = select(innerSlope, 1 - innerSlope, first);
      }
      leftSlope = select(innerSlope, 1 - innerSlope, first);
      rightSlope = select(1 - innerSlope, innerSlope, first);
    } else {
      let alpha = contrast(before, weight);
      let beta = contrast(weight, after);
      let between = (min(before, after) <= weight) & (weight <= max(before, after)) & (before != after);
      let both = max(alpha + beta, Floats(TINY));
      leftWidth = select(leftWidth, beta / both, between);
      rightWidth = select(rightWidth, alpha / both, between);
      leftSlope = slopeBefore * leftWidth;
      rightSlope = slopeAfter * rightWidth;
    }
  }
  let halfRise = (end - start) / 2;
  let narrower = max(min(leftWidth, rightWidth), Floats(TINY));
  let knot = select(-narrower, narrower, leftWidth <= rightWidth);
  return Interval(start, start + leftSlope * halfRise, end - rightSlope * halfRise, end, knot);
}

// Where mass / total lies. The products wrap around, but their difference is small and exact.
// They are unsigned, because Safari leaves a signed overflow undefined.
fn locate(mass: Ints, total: Ints) -> Position {
  let unit = 1 / Floats(total);
  // Beside 2^23, a whole number is the low bits of a float. lavapipe converts lane by lane.
  let nearest = bitcast<Ints>(round(Floats(mass) * unit * f32(INPUTS)) + 0x1p23f) & Ints(0xffff);
  let offset = bitcast<Ints>(Words(mass) * INPUTS - Words(nearest) * Words(total));
  let before = (offset < Ints(0)) | (nearest > Ints(LAST));
  let near = abs(Floats(offset)) * unit;
  return Position(nearest - Ints(before), select(near, 1 - near, before), select(1 - near, near, before));
}

fn quantify(interval: Interval, fromStart: Floats, fromEnd: Floats) -> Floats {
  let narrowLeft = interval.knot > Floats(0);
  let leftWidth = select(1 + interval.knot, interval.knot, narrowLeft);
  let rightWidth = select(-interval.knot, 1 - interval.knot, narrowLeft);
  let onLeft = fromStart * rightWidth < fromEnd * leftWidth;
  let t = select(fromEnd, fromStart, onLeft) / select(rightWidth, leftWidth, onLeft);
  // Written from the interval's own end, so that a flat piece gives exactly its value.
  let outer = select(interval.end, interval.start, onLeft);
  let control = select(interval.right, interval.left, onLeft);
  let meeting = interval.left + (interval.right - interval.left) * leftWidth;
  let lead = control - outer;
  return outer + t * (2 * lead + t * (meeting - control - lead));
}
