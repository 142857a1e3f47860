package org.isupgw.media.mgcp;

import java.time.Duration;
import java.util.EnumSet;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.isupgw.media.Interaction;
import org.isupgw.media.Signal;
import org.isupgw.media.control.Playout;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.sdp.Key;
import org.jspecify.annotations.Nullable;

/**
 * What one RQNT asks for, from the packages of RFC 3660 2.1, 2.2, 2.3 and 2.12.
 *
 * @param signal null unless the parts have it
 * @param play that of {@link Interaction#play}, or 0 if there is no signal
 * @param key null unless the parts have it
 */
record SignalRequest(Set<Part> parts, @Nullable Signal signal, int play, @Nullable Key key) {
  /** What a gateway may refuse on its own, in the order in which each is tried. */
  enum Part {
    DIGITS,
    FAX,
    SIGNAL,
    /** The event oc, which version 0 of the packages lacks. */
    COMPLETION,
    FAILURE,
    /** The signal dd, which version 0 of the DTMF package lacks. */
    LONG_KEY,
    KEY
  }

  static final SignalRequest NONE = new SignalRequest(Set.of(), null, 0, null);
  private static final SignalRequest DIGITS = new SignalRequest(Set.of(Part.DIGITS), null, 0, null);

  /** With K a key leaves the signal playing; the call logic decides on that. */
  private static final String KEYS = "D/[0-9#*ABCD](N,K)";

  /** Just over the 30 s of T/bz, and a sixth of the 180 s of G/rt. */
  private static final Duration TONE = Duration.ofMillis(30_200);

  /** Just over the 2 s of T/sit. */
  private static final Duration SHORT_TONE = Duration.ofMillis(2200);

  SignalRequest {
    signal = parts.contains(Part.SIGNAL) ? signal : null;
    play = signal == null ? 0 : play;
    key = parts.contains(Part.KEY) || parts.contains(Part.LONG_KEY) ? key : null;
  }

  static SignalRequest silent(boolean digits) {
    return digits ? DIGITS : NONE;
  }

  boolean has(Part part) {
    return parts.contains(part);
  }

  boolean plays() {
    return signal != null;
  }

  boolean digits() {
    return has(Part.DIGITS);
  }

  boolean announces() {
    return signal instanceof Signal.Announcement;
  }

  /** What stays in force once a brief key has sounded. */
  SignalRequest withoutBriefKey() {
    if (!has(Part.KEY)) {
      return this;
    }
    Set<Part> rest = EnumSet.copyOf(parts);
    rest.remove(Part.KEY);
    return new SignalRequest(rest, signal, play, null);
  }

  /** When the signal may have ended, for want of an event that says so. */
  Duration timeOut() {
    if (announces()) {
      return Playout.UNTOLD_ANNOUNCEMENT;
    }
    return signal == Signal.Tone.SPECIAL_INFORMATION ? SHORT_TONE : TONE;
  }

  /**
   * One of its parts, by its name among the {@link Abilities}. That is logged, so it has no key.
   */
  String ability(Part part) {
    return switch (part) {
      case DIGITS -> Abilities.DIGITS;
      case FAX -> Abilities.FAX;
      case SIGNAL -> signalName();
      case COMPLETION -> signalName().charAt(0) + "/oc";
      case FAILURE -> "A/of";
      case LONG_KEY -> Abilities.LONG_KEYS;
      case KEY -> "playing keys";
    };
  }

  Command addTo(Command command, String requestId) {
    StringJoiner events = new StringJoiner(", ");
    StringJoiner signals = new StringJoiner(", ");
    if (plays()) {
      signals.add(signalName() + signalParameters());
      Stream.of(Part.COMPLETION, Part.FAILURE)
          .filter(this::has)
          .map(this::ability)
          .forEach(events::add);
    }
    if (has(Part.FAX)) {
      // RFC 5347 2.2.
      events.add("fxr/t38");
    }
    if (digits()) {
      events.add(KEYS);
    }
    if (key != null) {
      signals.add(
          has(Part.KEY)
              ? "D/" + key.symbol()
              : "D/dd(dg=" + key.symbol() + ",to=" + key.length().toMillis() + ")");
    }
    return command.with("X", requestId).with("R", events.toString()).with("S", signals.toString());
  }

  private String signalName() {
    if (!(signal instanceof Signal.Tone tone)) {
      return "A/ann";
    }
    return switch (tone) {
      case RINGING -> "G/rt";
      case CONGESTION -> "G/cg";
      case BUSY -> "T/bz";
      case SPECIAL_INFORMATION -> "T/sit";
    };
  }

  private String signalParameters() {
    if (signal instanceof Signal.Announcement announcement) {
      return "(" + announcement.name() + ")";
    }
    return signal == Signal.Tone.SPECIAL_INFORMATION ? "(1)" : "";
  }
}
