// Scores against targets, as the QR factor of their regression: see src/models/tree/line.ts. Sums of
// squares and products would cancel in f32 near a good fit, so groups are joined by Givens rotations.

struct Moments {
  weight: f32,
  // One of the scores. Their mean is measured from it, so that nearly equal ones keep their digits.
  anchor: f32,
  scoreMean: f32,
  targetMean: f32,
  spread: f32,
  along: f32,
  residual: f32,
}

// The least square that no GPU flushes to 0.
const SMALLEST_SQUARE = 0x1p-120f;

// Takes in one more centred score and target, each times the root of its weight.
fn rotated(before: Moments, score: f32, wanted: f32) -> Moments {
  let square = before.spread * before.spread + score * score;
  let turn = select(
    vec2f(1, 0),
    vec2f(before.spread, score) * inverseSqrt(max(square, SMALLEST_SQUARE)),
    square >= SMALLEST_SQUARE,
  );
  let error = turn.x * wanted - turn.y * before.along;
  var after = before;
  after.spread = turn.x * before.spread + turn.y * score;
  after.along = turn.x * before.along + turn.y * wanted;
  after.residual += error * error;
  return after;
}

// Joins the means of two groups, and takes in the step between them. The spread of `b` is left out.
fn withMeans(a: Moments, b: Moments) -> Moments {
  let weight = a.weight + b.weight;
  let shares = vec2f(a.weight, b.weight) / max(weight, SMALLEST_SQUARE);
  let scoreStep = (b.anchor - a.anchor) + (b.scoreMean - a.scoreMean);
  let targetStep = b.targetMean - a.targetMean;
  let root = sqrt(a.weight * shares.y);
  var joined = rotated(a, root * scoreStep, root * targetStep);
  // From the heavier group, so that a light outlier costs the others no digits.
  let fromB = b.weight > a.weight;
  let share = select(shares.y, -shares.x, fromB);
  joined.weight = weight;
  joined.anchor = select(a.anchor, b.anchor, fromB);
  joined.scoreMean = select(a.scoreMean, b.scoreMean, fromB) + share * scoreStep;
  joined.targetMean = select(a.targetMean, b.targetMean, fromB) + share * targetStep;
  return joined;
}
