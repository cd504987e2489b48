// The credit of nDCG, where a gain is a share of its list's ideal. The rows of a tie share its places.

// The sums of the first 0 to DEPTH discounts.
@group(1) @binding(6) var<storage, read> worths: array<f32>;

var<private> credit: f32;

// Gets the ties of a pass from the top down. One without a gain may be a part of a tie.
fn takeTie(above: u32, size: u32, gain: f32) {
  if (gain > 0) {
    credit += gain * (worths[min(above + size, DEPTH)] - worths[min(above, DEPTH)]) / f32(size);
  }
}

// What a list has earned after this pass.
fn withCredit(earned: f32) -> f32 {
  return earned + credit;
}
