// Finds the places of four scores among the sorted ones, side by side so that no read waits.

struct Found {
  // How many of the sorted scores are higher.
  slots: vec4u,
  tied: vec4<bool>,
}

// Moves on by `steps` where the score before that slot is still higher.
fn probe(found: Found, steps: vec4u, scores: vec4f) -> Found {
  let at = found.slots + steps - 1u;
  let sorted = vec4f(sortedAt(at.x), sortedAt(at.y), sortedAt(at.z), sortedAt(at.w));
  return Found(select(found.slots, at + 1u, sorted > scores), found.tied | (sorted == scores));
}

fn find(scores: vec4f) -> Found {
  var entries = vec4u();
  for (var lane = 0u; lane < 4; lane++) { // unrolled
    entries[lane] = atomicLoad(&guide[bucketOf(grid, scores[lane])]);
  }
  var found = Found(entries & vec4u(0xffffu), vec4(false));
  // Only a crowded bucket has more left than the fixed probes cover.
  for (var left = entries >> vec4u(16u); any(left >= vec4u(1u << PROBES)); left /= 2u) {
    found = probe(found, max((left + 1u) / 2u, vec4u(1u)), scores);
  }
  for (var level = 0u; level < PROBES; level++) { // unrolled
    found = probe(found, vec4u(1u << (PROBES - 1u - level)), scores);
  }
  return found;
}
