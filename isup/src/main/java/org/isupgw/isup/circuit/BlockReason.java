package org.isupgw.isup.circuit;

/** Why we block a circuit. It is blocked while any reason for that kind of block stands. */
enum BlockReason {
  OPERATOR(Block.MAINTENANCE),
  /** See {@link Drain}. */
  STOP(Block.MAINTENANCE),
  BEARER_IN_DOUBT(Block.MAINTENANCE),
  BEARER_DOWN(Block.HARDWARE);

  final Block block;

  BlockReason(Block block) {
    this.block = block;
  }
}
