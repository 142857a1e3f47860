package org.isupgw.isup;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The circuits that a group message is about (Q.767 C.3.27): its own CIC and the next {@code
 * range}.
 *
 * @param status one bit a circuit, the message's own CIC in the lowest bit of the first octet;
 *     empty in GRS and CQM
 */
public record RangeAndStatus(int range, Octets status) {
  private static final Figure<RangeAndStatus> FIGURE = new Figure<>("00");
  private static final Field<RangeAndStatus, Integer> RANGE =
      FIGURE.number("range", Span.octets(1, 1), n -> (n + 1) + " circuits");

  static final Format<RangeAndStatus> FORMAT =
      new Format<>(
          FIGURE,
          RangeAndStatus::read,
          value -> Octets.of(value.range).concat(value.status),
          value -> FieldValue.unlessEmpty("status", value.status));

  public RangeAndStatus {
    Check.range("a range", range, 0xFF);
    if (isShort(range, status)) {
      throw new IllegalArgumentException("the status is too short for range " + range);
    }
  }

  /** A range without status. */
  public static RangeAndStatus of(int range) {
    return new RangeAndStatus(range, Octets.EMPTY);
  }

  /** A range whose status bit is set for each offset, 0 to {@code range}, that passes the test. */
  public static RangeAndStatus of(int range, IntPredicate set) {
    BitSet bits = new BitSet();
    IntStream.rangeClosed(0, Check.range("a range", range, 0xFF)).filter(set).forEach(bits::set);
    return new RangeAndStatus(range, Octets.wrap(Arrays.copyOf(bits.toByteArray(), range / 8 + 1)));
  }

  public boolean hasStatus() {
    return !status.isEmpty();
  }

  /**
   * Whether the bit of the circuit at this offset from the message's CIC is set; false outside the
   * range.
   */
  public boolean isSet(int offset) {
    return hasStatus()
        && offset >= 0
        && offset <= range
        && ((status.get(offset / 8) >> (offset % 8)) & 1) == 1;
  }

  /** The offsets whose bit is set, in rising order. */
  public List<Integer> setOffsets() {
    return IntStream.rangeClosed(0, range).filter(this::isSet).boxed().toList();
  }

  private static boolean isShort(int range, Octets status) {
    return !status.isEmpty() && status.length() <= range / 8;
  }

  private static @Nullable RangeAndStatus read(Octets octets) {
    int range = RANGE.read(octets);
    Octets status = octets.from(1);
    return isShort(range, status) ? null : new RangeAndStatus(range, status);
  }
}
