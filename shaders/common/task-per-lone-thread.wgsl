// In place of task-per-workgroup.wgsl, for a "workgroup" of one thread. The host has made its shared
// memory private and taken out the barriers, so a real workgroup runs LONE_THREADS tasks side by side.
// That is over twice as fast on a software adapter.

const thread = 0u;

@compute @workgroup_size(LONE_THREADS)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let task = job.firstTask + id.x;
  if (task < job.endTask) {
    run(task % job.individuals, task / job.individuals);
  }
}
