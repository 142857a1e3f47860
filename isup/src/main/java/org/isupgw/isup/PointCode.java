package org.isupgw.isup;

import java.util.List;
import java.util.regex.Pattern;

/** An ITU signalling point code: 14 bits. */
public record PointCode(int value) implements Comparable<PointCode> {
  public static final int MAX = 0x3FFF;

  private static final Pattern NUMBER = Pattern.compile("\\d{1,9}");
  private static final Pattern ZONED = Pattern.compile("\\d{1,9}(-\\d{1,9}){2,3}");
  private static final List<Integer> INTERNATIONAL = List.of(3, 8, 3);
  private static final List<Integer> GERMAN = List.of(4, 3, 4, 3);
  private static final List<String> ORDINALS = List.of("first", "second", "third", "fourth");

  public PointCode {
    Check.range("a point code", value, MAX);
  }

  /**
   * Reads a decimal number ("100"), the 3-8-3 bit form ("0-12-4") or the German 4-3-4-3 form
   * ("0-0-12-4").
   *
   * @throws IllegalArgumentException if it is none of them, or out of range
   */
  public static PointCode parse(String text) {
    if (NUMBER.matcher(text).matches()) {
      return new PointCode(Integer.parseInt(text));
    }
    if (!ZONED.matcher(text).matches()) {
      throw new IllegalArgumentException("a point code is written as 100, 0-12-4 or 0-0-12-4");
    }
    String[] parts = text.split("-", -1);
    List<Integer> widths = parts.length == INTERNATIONAL.size() ? INTERNATIONAL : GERMAN;
    int value = 0;
    for (int i = 0; i < parts.length; i++) {
      String name = "the " + ORDINALS.get(i) + " part of a point code";
      int bits = widths.get(i);
      value = value << bits | Check.range(name, Integer.parseInt(parts[i]), (1 << bits) - 1);
    }
    return new PointCode(value);
  }

  @Override
  public int compareTo(PointCode other) {
    return Integer.compare(value, other.value);
  }

  @Override
  public String toString() {
    return Integer.toString(value);
  }
}
