// Sorted rows for a workgroup whose neighbouring threads take neighbouring rows: first every row's
// largest value, then every row's next. After all ROW_LENGTH values come their keys, of KEY_BITS.

@group(1) @binding(2) var<storage, read> columns: array<u32>;

const KEYS_IN_WORD = 32u / KEY_BITS;

fn valueAt(row: u32, place: u32) -> f32 {
  return bitcast<f32>(columns[place * ROWS + row]);
}

fn keyAt(row: u32, place: u32) -> u32 {
  let word = columns[(ROW_LENGTH + place / KEYS_IN_WORD) * ROWS + row];
  return (word >> (KEY_BITS * (place % KEYS_IN_WORD))) & ((1u << KEY_BITS) - 1u);
}
