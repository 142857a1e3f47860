package org.isupgw.media.h248;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.isupgw.media.Signal;
import org.isupgw.sdp.Key;
import org.jspecify.annotations.Nullable;

/** The DTMF signals of the package dg and the events of dd (RFC 3525 E.5, E.6). */
final class Keys {
  private static final String ENDINGS = "0123456789soabcd";
  private static final List<String> NAMES =
      ENDINGS.chars().mapToObj(last -> "dd/d" + (char) last).toList();

  /**
   * Each by name, as a wildcard would take in the event that needs a digit map. With KeepActive a
   * key leaves the signal playing; the call logic decides on that (7.1.9).
   */
  static final List<Item> EVENTS =
      NAMES.stream().map(name -> Item.of(name).with(Token.KEEP_ACTIVE.item())).toList();

  private Keys() {}

  /**
   * The Signals descriptor that plays a key, and lets that signal go on (7.1.11).
   *
   * @param whole whether for its length, which is in hundredths of a second, or as a brief signal
   */
  static Item signals(Key key, boolean whole, @Nullable Signal playing) {
    List<Item> signals = new ArrayList<>();
    for (Item signal : Commands.signals(playing).items()) {
      signals.add(
          signal.with(
              Stream.concat(signal.items().stream(), Stream.of(Token.KEEP_ACTIVE.item()))
                  .toList()));
    }
    Item tone = Item.of("dg/d" + ENDINGS.charAt(key.event()));
    signals.add(
        whole
            ? tone.with(
                Token.SIGNAL_TYPE.is(Token.TIME_OUT),
                Token.DURATION.is(key.length().toMillis() / 10))
            : tone);
    return Token.SIGNALS.item().with(signals);
  }

  static boolean isSignal(String name) {
    return name.regionMatches(true, 0, "dg/", 0, 3);
  }

  /** The key that an observed event stands for. */
  static Optional<Character> of(Item event) {
    int place = NAMES.indexOf(event.name().toLowerCase(Locale.ROOT));
    return place < 0 ? Optional.empty() : Optional.of(Key.SYMBOLS.charAt(place));
  }
}
