// A value holds one individual (LANES is 1). Kernels that are written with these aliases also take four-lanes.wgsl.

alias Floats = f32;
alias Ints = i32;
alias Words = u32;

fn fromLanes(lanes: vec4f) -> Floats {
  return lanes.x;
}
