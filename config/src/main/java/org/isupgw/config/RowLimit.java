package org.isupgw.config;

import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;

/** Stops a CSV parser, which holds a whole row in memory, within a row that has no end. */
final class RowLimit extends FilterReader {
  static final int LONGEST = 64 << 10;

  /** The parser reads ahead by no more than this. */
  private static final int PIECE = 8 << 10;

  private int sinceRow;

  RowLimit(Reader text) {
    super(text);
  }

  void rowEnded() {
    sinceRow = 0;
  }

  boolean isExceeded() {
    return sinceRow > LONGEST + PIECE;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    int count = super.read(into, offset, Math.min(length, PIECE));
    sinceRow += Math.max(0, count);
    if (isExceeded()) {
      throw new IOException("a row is too long");
    }
    return count;
  }
}
