// One level of a tree sum: each thread adds FAN_IN of one individual's partials. The tree's shape
// follows from the data alone, so a fitness does not depend on its batch.

@group(1) @binding(0) var<storage, read> partials: array<Partial>;
@group(1) @binding(1) var<storage, read_write> sums: array<Partial>;
@group(1) @binding(2) var<storage, read_write> results: array<vec2u>;

fn run(thread: u32) {
  let individual = thread % job.individuals;
  let group = thread / job.individuals;
  var total = Partial();
  for (var at = group * FAN_IN; at < min((group + 1u) * FAN_IN, job.span); at++) {
    total = add(total, partials[at * job.stride + individual]);
  }
  if (job.span > FAN_IN) {
    sums[group * job.stride + individual] = total;
  } else {
    // A total takes at most 48 bits, which leaves 16 for the stamp.
    results[individual] = toWords(total, individual) | vec2u(0u, job.stamp << 16u);
  }
}
