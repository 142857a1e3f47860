package org.isupgw.isup;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An ITU signalling point code: 14 bits. */
public record PointCode(int value) implements Comparable<PointCode> {
  public static final int MAX = 0x3FFF;

  private static final Pattern NUMBER = Pattern.compile("\\d{1,9}");
  private static final Pattern ZONED = Pattern.compile("(\\d{1,9})-(\\d{1,9})-(\\d{1,9})");

  public PointCode {
    Check.range("a point code", value, MAX);
  }

  /**
   * Reads a decimal number ("100") or the 3-8-3 bit form ("0-12-4").
   *
   * @throws IllegalArgumentException if it is neither, or out of range
   */
  public static PointCode parse(String text) {
    if (NUMBER.matcher(text).matches()) {
      return new PointCode(Integer.parseInt(text));
    }
    Matcher parts = ZONED.matcher(text);
    if (!parts.matches()) {
      throw new IllegalArgumentException("a point code is written as 100 or as 0-12-4");
    }
    int zone = Check.range("the first part of a point code", Integer.parseInt(parts.group(1)), 7);
    int area =
        Check.range("the second part of a point code", Integer.parseInt(parts.group(2)), 255);
    int point = Check.range("the third part of a point code", Integer.parseInt(parts.group(3)), 7);
    return new PointCode(zone << 11 | area << 3 | point);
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
