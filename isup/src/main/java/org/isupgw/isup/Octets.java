package org.isupgw.isup;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** An immutable string of octets, compared by content. */
public final class Octets {
  public static final Octets EMPTY = new Octets(new byte[0]);

  private final byte[] bytes;

  private Octets(byte[] bytes) {
    this.bytes = bytes;
  }

  public static Octets copyOf(byte[] bytes) {
    return new Octets(bytes.clone());
  }

  /** The given values, each 0 to 255. */
  public static Octets of(int... values) {
    byte[] bytes = new byte[values.length];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) Check.range("an octet", values[i], 0xFF);
    }
    return new Octets(bytes);
  }

  /** Reads pairs of hex digits; spaces are ignored. */
  public static Octets parse(String hex) {
    return new Octets(HexFormat.of().parseHex(hex.replace(" ", "")));
  }

  /** One octet a character. */
  static Octets ofText(String text) {
    if (text.chars().anyMatch(c -> c > 0xFF)) {
      throw new IllegalArgumentException("the text has a character that does not fit an octet");
    }
    return new Octets(text.getBytes(StandardCharsets.ISO_8859_1));
  }

  /** Takes over an array that nothing will change afterwards. */
  static Octets wrap(byte[] bytes) {
    return new Octets(bytes);
  }

  public int length() {
    return bytes.length;
  }

  public boolean isEmpty() {
    return bytes.length == 0;
  }

  /** The octet at an index counted from 0, as 0 to 255. */
  public int get(int index) {
    return bytes[index] & 0xFF;
  }

  public byte[] toByteArray() {
    return bytes.clone();
  }

  Octets slice(int from, int to) {
    return new Octets(Arrays.copyOfRange(bytes, from, to));
  }

  Octets from(int index) {
    return slice(index, bytes.length);
  }

  Octets concat(Octets tail) {
    byte[] joined = Arrays.copyOf(bytes, bytes.length + tail.bytes.length);
    tail.copyTo(joined, bytes.length);
    return new Octets(joined);
  }

  void copyTo(byte[] target, int at) {
    System.arraycopy(bytes, 0, target, at, bytes.length);
  }

  /**
   * The index after the extension group that starts here (bit 8 = 1 ends it), or -1 if it never
   * ends.
   */
  int endOfGroup(int start) {
    for (int i = start; i < bytes.length; i++) {
      if ((bytes[i] & 0x80) != 0) {
        return i + 1;
      }
    }
    return -1;
  }

  String text() {
    return new String(bytes, StandardCharsets.ISO_8859_1);
  }

  /** As IA5 text that is safe to print: anything else shows as a dot. */
  String printable() {
    StringBuilder text = new StringBuilder(bytes.length);
    for (byte octet : bytes) {
      text.append(octet >= 0x20 && octet < 0x7F ? (char) octet : '.');
    }
    return text.toString();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Octets that && Arrays.equals(bytes, that.bytes);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(bytes);
  }

  /** Lower-case hex without separators. */
  @Override
  public String toString() {
    return HexFormat.of().formatHex(bytes);
  }
}
