package org.isupgw.config;

import java.util.Map;
import java.util.Optional;

/**
 * Values by the start of a number. A look-up costs one probe for each length of prefix in use.
 *
 * @param lengths bit n is set if a prefix has n characters
 */
record Prefixes<T>(Map<String, T> values, long lengths) {
  static <T> Prefixes<T> of(Map<String, T> values) {
    long lengths = 0;
    for (String prefix : values.keySet()) {
      lengths |= 1L << prefix.length();
    }
    return new Prefixes<>(Map.copyOf(values), lengths);
  }

  Optional<T> longest(String number) {
    for (int length = Math.min(number.length(), Long.SIZE - 1); length >= 0; length--) {
      T value = (lengths >>> length & 1) == 0 ? null : values.get(number.substring(0, length));
      if (value != null) {
        return Optional.of(value);
      }
    }
    return Optional.empty();
  }
}
