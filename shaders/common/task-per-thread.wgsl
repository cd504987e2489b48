// The entry point of a kernel whose threads each do a task alone.

@compute @workgroup_size(THREADS)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let task = job.firstTask + id.x;
  if (task < job.endTask) {
    run(task);
  }
}
