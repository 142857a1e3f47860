package org.isupgw.isup;

import java.util.List;
import java.util.OptionalInt;

/**
 * One field of a parameter, for programs that treat all parameters alike.
 *
 * @param name stable, in lower camel case, such as {@code natureOfAddress}
 * @param number the coded value; empty for digits, text and opaque octets
 * @param meaning the value in words, or the digits, text or hex; empty for a plain number
 */
public record FieldValue(String name, OptionalInt number, String meaning) {
  static FieldValue of(String name, int number, String meaning) {
    return new FieldValue(name, OptionalInt.of(number), meaning);
  }

  static FieldValue flag(String name, boolean set) {
    return of(name, set ? 1 : 0, set ? "yes" : "no");
  }

  static FieldValue text(String name, Object text) {
    return new FieldValue(name, OptionalInt.empty(), text.toString());
  }

  /** The octets as one field, or as none if there are none. */
  static List<FieldValue> unlessEmpty(String name, Octets octets) {
    return octets.isEmpty() ? List.of() : List.of(text(name, octets));
  }

  @Override
  public String toString() {
    if (number.isEmpty()) {
      return name + "=" + meaning;
    }
    return name + "=" + number.getAsInt() + (meaning.isEmpty() ? "" : " (" + meaning + ")");
  }
}
