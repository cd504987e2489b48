// Scores a sorted row without a table, by evaluating Q at each distinct value. The kernel says
// where the data is, with cellAt, weightOf and intervalAt.

struct Cell {
  value: f32,
  input: u32,
}

fn scoreDirectly(row: u32, totalMass: i32) -> f32 {
  var score = 0.0;

  // Down from the largest value, until the weight so far enters Q's last interval.
  var reached = 0.0;
  var passed = InputWeight();
  var place = 0u;
  var cell = cellAt(row, 0u);
  for (; place + 1u < INPUTS; place++) {
    let weight = weightOf(cell.input);
    passed = InputWeight(passed.mass + weight.mass, passed.share + weight.share);
    let next = cellAt(row, place + 1u);
    if (next.value != cell.value) {
      let position = locate(passed.mass, totalMass);
      if (position.interval == LAST) {
        break;
      }
      let fromStart = select(position.fromStart, passed.share, position.interval == 0);
      let height = quantify(intervalAt(u32(position.interval)), fromStart, position.fromEnd);
      score += cell.value * (height - reached);
      reached = height;
    }
    cell = next;
  }

  // Up from the smallest value for the rest, since near 1 Q needs the weight that remains.
  let lastInterval = intervalAt(INPUTS - 1u);
  var above = 1.0;
  var remaining = 0.0;
  cell = cellAt(row, INPUTS - 1u);
  for (var back = INPUTS - 1u; back > place; back--) {
    remaining += weightOf(cell.input).share;
    let previous = cellAt(row, back - 1u);
    if (previous.value != cell.value) {
      let height = quantify(lastInterval, 1 - remaining, remaining);
      score += cell.value * (above - height);
      above = height;
    }
    cell = previous;
  }
  return score + cell.value * (above - reached);
}
