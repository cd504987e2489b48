// A value holds four individuals (LANES is 4), which share each read of a row.

alias Floats = vec4f;
alias Ints = vec4i;
alias Words = vec4u;

fn fromLanes(lanes: vec4f) -> Floats {
  return lanes;
}
