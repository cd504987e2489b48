// For data with too many inputs to tabulate: writes each individual's quantifier to memory.

@group(1) @binding(1) var<storage, read_write> intervals: array<Interval>;
@group(1) @binding(2) var<storage, read_write> inputWeights: array<InputWeight>;

fn sumOfGenes(individual: u32, first: u32) -> f32 {
  var sum = 0.0;
  for (var gene = first; gene < first + INPUTS; gene++) {
    sum += geneOf(individual, gene);
  }
  return sum;
}

fn buildIntervals(individual: u32) {
  let scale = fixedPointScale(sumOfGenes(individual, 0u));
  var total = 0;
  for (var rank = 0u; rank < INPUTS; rank++) {
    total += toFixedPoint(geneOf(individual, rank), scale);
  }
  var cumulative = 0;
  for (var rank = 0u; rank < INPUTS; rank++) {
    let weight = geneOf(individual, rank);
    let start = shareOf(cumulative, total);
    cumulative += toFixedPoint(weight, scale);
    // An outer interval does not use the neighbour that it lacks.
    let before = geneOf(individual, max(rank, 1u) - 1u);
    let after = geneOf(individual, rank + 1u);
    intervals[rank * job.stride + individual] = intervalOf(rank, before, weight, after, start, shareOf(cumulative, total));
  }
}

fn buildWeights(individual: u32) {
  let sum = sumOfGenes(individual, INPUTS);
  let scale = fixedPointScale(sum);
  var total = InputWeight(0, f32(INPUTS));
  for (var input = 0u; input < INPUTS; input++) {
    let gene = geneOf(individual, INPUTS + input);
    let weight = InputWeight(toFixedPoint(gene, scale), gene * (f32(INPUTS) / sum));
    inputWeights[input * job.stride + individual] = weight;
    total.mass += weight.mass;
  }
  inputWeights[INPUTS * job.stride + individual] = total;
}

fn run(individual: u32) {
  buildIntervals(individual);
  buildWeights(individual);
}
