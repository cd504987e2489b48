// Whole numbers that outgrow 32 bits: the low word, then the high word.

alias Partial = vec2u;

fn add(a: Partial, b: Partial) -> Partial {
  let low = a.x + b.x;
  return vec2u(low, a.y + b.y + u32(low < a.x));
}

// For factors under 2^31.
fn multiply(a: u32, b: u32) -> Partial {
  let low = vec2u(a, b) & vec2u(0xffffu);
  let high = vec2u(a, b) >> vec2u(16u);
  let middle = low.x * high.y + high.x * low.y;
  return add(vec2u(low.x * low.y, high.x * high.y), vec2u(middle << 16u, middle >> 16u));
}

// Only rows with weights reach so high a total that it has to drop its lowest bits.
fn toWords(total: Partial, individual: u32) -> vec2u {
  return (total >> vec2u(DROPPED_BITS)) | vec2u((total.y << 1u) << (31u - DROPPED_BITS), 0u);
}
