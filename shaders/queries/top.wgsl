// One thread keeps the SLOTS highest scores of a list in registers, with their gains, and tallies the
// other rows that tie with the lowest of them. So it knows each of those ties whole, and sorts nothing else.

// Below every score. A slot that holds it has no gain.
const EMPTY = -3.3e38f;

var<private> topScores: array<f32, SLOTS>;
var<private> topGains: array<f32, SLOTS>;
// The rows beyond the slots that tie with the last slot: their number, and their gain.
var<private> beyond: vec2f;

fn clearTop() {
  for (var slot = 0u; slot < SLOTS; slot++) { // unrolled
    topScores[slot] = EMPTY;
    topGains[slot] = 0;
  }
  beyond = vec2f();
}

fn floorOfTop() -> f32 {
  return topScores[SLOTS - 1u];
}

fn offer(score: f32, gain: f32) {
  let floorBefore = floorOfTop();
  var carried = score;
  var carriedGain = gain;
  for (var slot = 0u; slot < SLOTS; slot++) { // unrolled
    let held = topScores[slot];
    let heldGain = topGains[slot];
    let passes = carried > held;
    topScores[slot] = select(held, carried, passes);
    topGains[slot] = select(heldGain, carriedGain, passes);
    carried = select(carried, held, passes);
    carriedGain = select(carriedGain, heldGain, passes);
  }
  beyond = select(vec2f(), beyond, floorOfTop() == floorBefore);
  beyond += select(vec2f(), vec2f(1, carriedGain), carried == floorOfTop());
}
