package org.isupgw.sdp;

import java.time.Duration;
import java.util.Objects;

/**
 * A DTMF key as it is pressed.
 *
 * @param event its code in RFC 4733 3.2
 * @param length brought within the bounds that every gateway can play
 */
public record Key(int event, Duration length) {
  /** In the order of their event codes. */
  public static final String SYMBOLS = "0123456789*#ABCD";

  /** For a key whose length nobody has told. */
  public static final Duration USUAL = Duration.ofMillis(160);

  /** RFC 3660 2.2. */
  private static final Duration SHORTEST = Duration.ofMillis(50);

  private static final Duration LONGEST = Duration.ofSeconds(5);

  public Key {
    Objects.checkIndex(event, SYMBOLS.length());
    length = length.compareTo(SHORTEST) < 0 ? SHORTEST : length;
    length = length.compareTo(LONGEST) > 0 ? LONGEST : length;
  }

  public static Key of(char symbol) {
    return new Key(SYMBOLS.indexOf(symbol), USUAL);
  }

  public char symbol() {
    return SYMBOLS.charAt(event);
  }

  /** Not which: it may be part of a PIN. */
  @Override
  public String toString() {
    return "a key of " + length.toMillis() + " ms";
  }
}
