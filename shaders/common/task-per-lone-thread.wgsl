// In place of task-per-workgroup.wgsl, for a "workgroup" of one thread. The host has made its shared
// memory private, so these stand in for the barrier and the atomics, and a real workgroup runs
// LONE_THREADS tasks side by side. Without barriers, a software adapter is twice as fast.

const thread = 0u;

fn workgroupBarrier() {}

fn workgroupUniformLoad(word: ptr<private, u32>) -> u32 {
  return *word;
}

fn atomicLoad(word: ptr<private, u32>) -> u32 {
  return *word;
}

fn atomicStore(word: ptr<private, u32>, value: u32) {
  *word = value;
}

fn atomicAdd(word: ptr<private, u32>, value: u32) -> u32 {
  let before = *word;
  *word = before + value;
  return before;
}

fn atomicMax(word: ptr<private, u32>, value: u32) {
  *word = max(*word, value);
}

@compute @workgroup_size(LONE_THREADS)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let task = job.firstTask + id.x;
  if (task < job.endTask) {
    run(task % job.individuals, task / job.individuals);
  }
}
