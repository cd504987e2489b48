// Partials of a scaled distance, for tree-sum.wgsl.

@group(1) @binding(3) var<storage, read> freedoms: array<u32>;

alias Partial = Moments;

fn add(a: Partial, b: Partial) -> Partial {
  var joined = rotated(withMeans(a, b), b.spread, b.along);
  joined.residual += b.residual;
  return joined;
}

fn squared(value: f32) -> f32 {
  return value * value;
}

// The squared errors of the best line, as bestLine in src/models/tree/line.ts finds them.
fn toWords(total: Partial, individual: u32) -> vec2u {
  let freedom = freedoms[individual];
  let scoreMean = total.anchor + total.scoreMean;
  let gap = (total.anchor - CENTRE) + (total.scoreMean - total.targetMean);
  let plain = squared(total.spread - total.along) + total.weight * squared(gap);
  let centred = (freedom & OFFSET) != 0u;
  let left = select(scoreMean, ROUNDING * scoreMean, centred);
  let wanted = select(CENTRE + total.targetMean, 0, centred);
  let curvature = squared(total.spread) + total.weight * squared(left);
  let pull = total.spread * total.along + total.weight * left * wanted;
  // Held before the division, which could overflow.
  let divisor = max(max(curvature, abs(pull) / LARGEST), SMALLEST_SQUARE);
  let free = select(max(pull, 0), pull, (freedom & NEGATIVE_FACTOR) != 0u) / divisor;
  let factor = select(1, free, (freedom & FACTOR) != 0u);
  let scaled = squared(factor * total.spread - total.along) + total.weight * squared(factor * left - wanted);
  return vec2u(bitcast<u32>(total.residual + select(min(plain, scaled), plain, freedom == 0u)), 0u);
}
