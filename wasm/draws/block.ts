/** The bytes of one gene's row in a block, which has 64 samples. */
export const ROW: usize = 256;
