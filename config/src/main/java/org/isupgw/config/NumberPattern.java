package org.isupgw.config;

import java.util.ArrayList;
import java.util.List;

/**
 * What a screening row asks of one number: how it starts, all of it, or a kind of caller.
 *
 * @param key its kind, then a nibble for each signal from the left, then a bit for "whole". So the
 *     patterns that start with another one come directly after it
 */
public record NumberPattern(long key) {
  /** E.164 has no longer number. */
  static final int LONGEST = 15;

  private static final String SIGNALS = "0123456789ABCDE";
  private static final long WHOLE = 1;
  private static final long PLUS = 1L << 61;
  private static final long WORD = 1L << 62;
  private static final int RANK_OF_DIGITS = 3;
  private static final int RANK_OF_WHOLE = 32;

  public static final NumberPattern EVERY = new NumberPattern(0);

  /** A caller who withholds the number, or has none. */
  static final NumberPattern ANONYMOUS = new NumberPattern(WORD);

  static final NumberPattern WITHHELD = new NumberPattern(WORD + 2);
  static final NumberPattern NONE = new NumberPattern(WORD + 4);

  /** For the numbers that start with this text. Signals beyond the longest number do not count. */
  static NumberPattern prefix(String text) {
    int start = text.startsWith("+") ? 1 : 0;
    long key = start * PLUS;
    for (int i = 0; i < Math.min(text.length() - start, LONGEST); i++) {
      long nibble = SIGNALS.indexOf(text.charAt(start + i)) + 1L;
      if (nibble == 0) {
        break;
      }
      key |= nibble << shift(i + 1);
    }
    return new NumberPattern(key);
  }

  /** Every pattern that a number meets, the closest first. */
  public static List<NumberPattern> of(String number) {
    NumberPattern start = prefix(number);
    boolean fits = start.length() == number.length() - (start.hasPlus() ? 1 : 0);
    return (fits ? start.whole() : start).starts();
  }

  /** The same for a caller, whose number is empty if there is none. */
  public static List<NumberPattern> ofCaller(String number, boolean withheld) {
    List<NumberPattern> all = of(number);
    all.remove(EVERY);
    if (number.isEmpty()) {
      all.add(NONE);
    }
    if (withheld) {
      all.add(WITHHELD);
    }
    if (withheld || number.isEmpty()) {
      all.add(ANONYMOUS);
    }
    all.add(EVERY);
    return all;
  }

  /** Of two patterns that a number meets, the one with the higher rank is the closer. */
  public int rank() {
    if (isWord()) {
      return equals(ANONYMOUS) ? 1 : 2;
    }
    return key == 0 ? 0 : isWhole() ? RANK_OF_WHOLE : RANK_OF_DIGITS + length();
  }

  /** Whether it asks for a number or its start. */
  public boolean isNumber() {
    return key != 0 && !isWord();
  }

  NumberPattern whole() {
    return length() == 0 ? this : new NumberPattern(key | WHOLE);
  }

  boolean isWhole() {
    return (key & WHOLE) != 0;
  }

  /** This pattern, and those that every number which meets it meets too; the closest first. */
  List<NumberPattern> starts() {
    List<NumberPattern> all = new ArrayList<>(LONGEST + 6);
    if (isWord() || isWhole()) {
      all.add(this);
    }
    if (equals(WITHHELD) || equals(NONE)) {
      all.add(ANONYMOUS);
    }
    for (int length = length(); isNumber() && length >= (hasPlus() ? 0 : 1); length--) {
      all.add(new NumberPattern(key & -1L << shift(length)));
    }
    all.add(EVERY);
    return all;
  }

  /** The first key after those of the patterns that lie within this one. */
  long end() {
    if (key == 0) {
      return Long.MAX_VALUE;
    }
    return key + (isNumber() && !isWhole() ? 1L << shift(length()) : 1);
  }

  /** Whether a number can meet both. Any number can be withheld. */
  boolean overlaps(NumberPattern other) {
    return isWord() || other.isWord() || (key < other.end() && other.key < end());
  }

  /** The number or its start; empty for a kind of caller. */
  String number() {
    StringBuilder text = new StringBuilder(hasPlus() ? "+" : "");
    for (int i = 1; i <= length(); i++) {
      text.append(SIGNALS.charAt((int) (key >> shift(i) & 0xF) - 1));
    }
    return text.toString();
  }

  @Override
  public String toString() {
    if (isWord()) {
      return equals(ANONYMOUS) ? "anonymous" : equals(WITHHELD) ? "withheld" : "none";
    }
    return number() + (isWhole() ? " (whole)" : "");
  }

  private boolean isWord() {
    return key >= WORD;
  }

  private boolean hasPlus() {
    return (key & PLUS) != 0;
  }

  private int length() {
    long signals = isWord() ? 0 : (key & (PLUS - 1)) >> 1;
    return signals == 0 ? 0 : LONGEST - Long.numberOfTrailingZeros(signals) / 4;
  }

  /** How many bits lie below the first so many signals. */
  private static int shift(int signals) {
    return 4 * (LONGEST - signals) + 1;
  }
}
