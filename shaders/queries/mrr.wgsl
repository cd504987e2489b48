// The credit of MRR, as in ndcg.wgsl, where each relevant row gains 1.

// Of the first tie with a relevant row: the rows above it, its rows, and its relevant rows.
var<private> firstHit: vec3u;

fn takeTie(above: u32, size: u32, gain: f32) {
  firstHit = select(firstHit, vec3u(above, size, u32(gain)), firstHit.z == 0u);
}

fn withCredit(earned: f32) -> f32 {
  if (earned > 0 || firstHit.z == 0u) {
    return earned;
  }
  var credit = 0.0;
  var noneYet = 1.0;
  for (var passed = 0u; passed <= firstHit.y - firstHit.z && firstHit.x + passed < DEPTH; passed++) {
    let here = noneYet * f32(firstHit.z) / f32(firstHit.y - passed);
    credit += here / f32(firstHit.x + passed + 1u);
    noneYet -= here;
  }
  return credit;
}
