package org.isupgw.media.h248;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** The DTMF events of the package dd (RFC 3525 E.6, with the names of E.5.3). */
final class Keys {
  private static final String SYMBOLS = "0123456789*#ABCD";
  private static final List<String> NAMES =
      "0123456789soabcd".chars().mapToObj(last -> "dd/d" + (char) last).toList();

  /**
   * Each by name, as a wildcard would take in the event that needs a digit map. With KeepActive a
   * key leaves the signal playing; the call logic decides on that (7.1.9).
   */
  static final List<Item> EVENTS =
      NAMES.stream().map(name -> Item.of(name).with(Token.KEEP_ACTIVE.item())).toList();

  private Keys() {}

  /** The key that an observed event stands for. */
  static Optional<Character> of(Item event) {
    int place = NAMES.indexOf(event.name().toLowerCase(Locale.ROOT));
    return place < 0 ? Optional.empty() : Optional.of(SYMBOLS.charAt(place));
  }
}
