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
  static final int LONGEST_ENTRY = 1 << 20;

  private final FileChannel file;
  private final long limit;
  private final ByteBuffer buffer = ByteBuffer.allocate(64 * 1024).flip();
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
      int plain = plainOctets();
      if (plain > 0) {
        length = collect(length, plain);
        continue;
      }
      byte delimiter = buffer.get(buffer.position());
      if (delimiter == JournalEntry.START && length > 0) {
        break;
      }
      buffer.get();
      offset++;
      terminated = delimiter == JournalEntry.END && length > 0;
    }
    return length == 0 ? null : JournalEntry.decode(entry, length, skim);
  }

  /** How many octets the buffer has before the next delimiter. */
  private int plainOctets() {
    byte[] octets = buffer.array();
    int from = buffer.position();
    int end = from + (int) Math.min(buffer.remaining(), limit - offset);
    int at = from;
    while (at < end && octets[at] != JournalEntry.START && octets[at] != JournalEntry.END) {
      at++;
    }
    return at - from;
  }

  /** Moves so many octets to the entry, and returns its new length. */
  private int collect(int length, int count) {
    int kept = Math.min(count, LONGEST_ENTRY - length);
    if (length + kept > entry.length) {
      entry = Arrays.copyOf(entry, 2 * (length + kept));
    }
    buffer.get(buffer.position(), entry, length, kept).position(buffer.position() + count);
    offset += count;
    return length + kept;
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
