// Cuts one individual's scores into BANDS of about equal size, by sorting those of SAMPLES rows.
// A poor cut only costs time, since rank.wgsl takes a band of any size.

@group(1) @binding(4) var<storage, read> sampledRows: array<u32>;
// The lowest score of each band, from the top down.
@group(1) @binding(5) var<storage, read_write> bottoms: array<f32>;

fn run(individual: u32, part: u32) {
  clearSort();
  loadIndividual(individual);
  for (var index = thread; index < SAMPLES; index += THREADS) {
    board[index] = bitcast<u32>(scoreOf(sampledRows[index]));
  }
  workgroupBarrier();
  sortScores(job.span);
  for (var band = thread; band < BANDS; band += THREADS) {
    let slot = min((band + 1u) * SAMPLES / BANDS, SAMPLES - 1u);
    bottoms[individual * BANDS + band] = select(sortedAt(slot), -BEYOND, band + 1u == BANDS);
  }
}
