// What one dispatch works on. Every kernel starts with this file.
// Names in capitals that no shader declares are constants that the host puts in front.

struct Job {
  // Large jobs are cut into several dispatches, each with its own range of tasks.
  firstTask: u32,
  endTask: u32,
  individuals: u32,
  // `individuals`, rounded up to whole threads: the distance between two rows of a scratch buffer.
  stride: u32,
  // The rows of the block of data that is bound.
  firstRow: u32,
  endRow: u32,
  // The number of subsets in a table, of scores to sort, or of partials to sum.
  span: u32,
  // Differs from call to call, which tells a fresh result from a stale or empty buffer.
  stamp: u32,
}

@group(0) @binding(0) var<uniform> job: Job;
