// Partials of distance, for tree-sum.wgsl.

alias Partial = f32;

fn add(a: Partial, b: Partial) -> Partial {
  return a + b;
}

fn toWords(total: Partial, individual: u32) -> vec2u {
  return vec2u(bitcast<u32>(total), 0u);
}
