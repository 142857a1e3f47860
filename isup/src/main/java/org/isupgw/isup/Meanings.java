package org.isupgw.isup;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;

/** The words for the values of one field. It is filled while its owner is initialised. */
final class Meanings implements IntFunction<String> {
  private final Map<Integer, String> words = new HashMap<>();

  /** From rows such as {@code "0x10 3.1 kHz audio"}: a number, a space and its meaning. */
  static Meanings table(String... rows) {
    Meanings meanings = new Meanings();
    for (String row : rows) {
      int space = row.indexOf(' ');
      meanings.name(Integer.decode(row.substring(0, space)), row.substring(space + 1));
    }
    return meanings;
  }

  static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  /** Notes a meaning and returns the value, so that a constant is declared in one line. */
  int name(int value, String meaning) {
    words.put(value, meaning);
    return value;
  }

  boolean has(int value) {
    return words.containsKey(value);
  }

  @Override
  public String apply(int value) {
    String meaning = words.get(value);
    return meaning != null ? meaning : "unknown value " + value;
  }
}
