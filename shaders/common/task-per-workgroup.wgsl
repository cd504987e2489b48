// The entry point of a kernel whose THREADS threads do one task together: a part of one individual.
// Workgroups that run at the same time take the same part, so they find its rows in the cache.

var<private> thread: u32;

@compute @workgroup_size(THREADS)
fn main(@builtin(workgroup_id) id: vec3u, @builtin(local_invocation_index) index: u32) {
  thread = index;
  let task = job.firstTask + id.x;
  run(task % job.individuals, task / job.individuals);
}
