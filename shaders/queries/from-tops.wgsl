// Gives rank.wgsl the stored tops of a list's pieces.

fn offerPiece(piece: Piece, individual: u32, ceiling: f32) {
  for (var place = piece.first; place < piece.end; place++) {
    for (var slot = 0u; slot < SLOTS; slot++) {
      let row = tops[topAt(place, slot, individual)];
      if (row.x < floorOfTop()) {
        break;
      }
      offer(row.x, row.y);
      if (slot + 1u == SLOTS && row.x == floorOfTop()) {
        beyond += tops[topAt(place, SLOTS, individual)];
      }
    }
  }
}
