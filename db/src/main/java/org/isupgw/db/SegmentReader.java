package org.isupgw.db;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads the entries in a stretch of one journal segment. */
final class SegmentReader implements Closeable {
  /** Several times the largest record that {@link Storable} lets through. */
  private static final int LONGEST_ENTRY = 1 << 20;

  private final FileChannel file;
  private final long limit;
  private final ByteBuffer buffer = ByteBuffer.allocate(32 * 1024).flip();
  private byte[] entry = new byte[1024];
  private long offset;
  private boolean terminated;

  SegmentReader(Path segment, long offset, long limit) throws IOException {
    this.file = FileChannel.open(segment);
    this.offset = offset;
    this.limit = limit;
  }

  /** The next entry, or null at the end. */
  @Nullable JournalEntry next() throws IOException {
    return read(false);
  }

  /** Like {@link #next}, but leaves call records unparsed. */
  @Nullable JournalEntry skim() throws IOException {
    return read(true);
  }

  private @Nullable JournalEntry read(boolean skim) throws IOException {
    int length = 0;
    terminated = false;
    while (!terminated && offset < limit && fill()) {
      byte octet = buffer.get(buffer.position());
      if (octet == JournalEntry.START && length > 0) {
        break;
      }
      buffer.get();
      offset++;
      if (octet == JournalEntry.END) {
        terminated = length > 0;
      } else if (octet != JournalEntry.START && length < LONGEST_ENTRY) {
        if (length == entry.length) {
          entry = Arrays.copyOf(entry, 2 * length);
        }
        entry[length++] = octet;
      }
    }
    return length == 0 ? null : JournalEntry.decode(entry, length, skim);
  }

  /** Where the entry last read ends. */
  long offset() {
    return offset;
  }

  /** Whether the entry last read had its line feed, which one cut short by a crash lacks. */
  boolean terminated() {
    return terminated;
  }

  private boolean fill() throws IOException {
    if (!buffer.hasRemaining()) {
      file.read(buffer.clear(), offset);
      buffer.flip();
    }
    return buffer.hasRemaining();
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
