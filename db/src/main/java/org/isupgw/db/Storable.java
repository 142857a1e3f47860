package org.isupgw.db;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Makes values fit the schema, so that no record is ever refused for its content. */
final class Storable {
  static final int WORD = 128;
  static final int SENTENCE = 512;
  static final int DETAILS = 64;

  private static final char REPLACEMENT = 0xFFFD;
  private static final Instant LATEST = Instant.parse("9999-12-31T23:59:59.999Z");

  private Storable() {}

  static @Nullable String word(@Nullable String text) {
    return text == null ? null : text(text, WORD);
  }

  static @Nullable String sentence(@Nullable String text) {
    return text == null ? null : text(text, SENTENCE);
  }

  /** PostgreSQL refuses NUL, UTF-8 has no half surrogates, and terminals obey control codes. */
  static String text(String text, int limit) {
    if (text.length() <= limit && isPlainAscii(text)) {
      return text;
    }
    StringBuilder clean = new StringBuilder(Math.min(text.length(), limit));
    int at = 0;
    while (at < text.length()) {
      int point = text.codePointAt(at);
      at += Character.charCount(point);
      if (at > limit) {
        break;
      }
      boolean odd =
          Character.isISOControl(point) || Character.getType(point) == Character.SURROGATE;
      clean.appendCodePoint(odd ? REPLACEMENT : point);
    }
    return text.contentEquals(clean) ? text : clean.toString();
  }

  private static boolean isPlainAscii(String text) {
    for (int at = 0; at < text.length(); at++) {
      if (text.charAt(at) < ' ' || text.charAt(at) > '~') {
        return false;
      }
    }
    return true;
  }

  static @Nullable Instant optionalTime(@Nullable Instant time) {
    return time == null ? null : time(time);
  }

  static Instant time(Instant time) {
    if (time.isBefore(Instant.EPOCH)) {
      return Instant.EPOCH;
    }
    return time.isAfter(LATEST) ? LATEST : time.truncatedTo(ChronoUnit.MILLIS);
  }

  static Map<String, String> details(Map<String, String> details) {
    if (details.isEmpty()) {
      return Map.of();
    }
    Map<String, String> clean = new LinkedHashMap<>();
    details.forEach(
        (key, value) -> {
          if (clean.size() < DETAILS
              || ChargeDetails.ALL.contains(key)
              || ImsDetails.ALL.contains(key)) {
            clean.put(text(key, WORD), text(value, SENTENCE));
          }
        });
    return Collections.unmodifiableMap(clean);
  }
}
