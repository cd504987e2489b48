// Scores rows with a user's function, and keeps its results within what the metrics can take.

const LARGEST = 0x1p48f;
const SMALLEST = 0x1p-100f;

// Where the row that is being scored starts in `cells`.
var<private> ownRow: u32;

fn user_0input(index: u32) -> f32 {
  return cells[ownRow + min(index, INPUTS - 1u)];
}

// By the bits, since a compiler may assume that no float is infinite or NaN. NaN scores lowest.
fn bounded(score: f32) -> f32 {
  let bits = bitcast<u32>(score);
  let size = bits & 0x7fffffffu;
  let limited = bitcast<f32>(min(size, bitcast<u32>(LARGEST)) | (bits ^ size));
  return select(select(limited, 0.0, size < bitcast<u32>(SMALLEST)), -LARGEST, size > 0x7f800000u);
}

fn scoreRows(individual: u32, rows: vec4u) -> vec4f {
  ownIndividual = individual;
  let genes = genomes[individual];
  var found = vec4f();
  for (var lane = 0u; lane < 4u; lane++) {
    ownRow = rows[lane];
    var row = array<f32, INPUTS>();
    for (var input = 0u; input < INPUTS; input++) {
      row[input] = cells[ownRow + input];
    }
    found[lane] = bounded(user_score(genes, row));
  }
  return found;
}
