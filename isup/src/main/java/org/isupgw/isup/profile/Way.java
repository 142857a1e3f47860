package org.isupgw.isup.profile;

import static org.isupgw.isup.Parameters.SUSPEND_RESUME;

import java.util.Map;
import org.isupgw.isup.Initiator;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;

/**
 * In which direction of a call a message may go, and until when. The messages that set a call up
 * are not listed: the phases of a circuit give each of them its place.
 */
public enum Way {
  EITHER,
  FORWARD,
  BACKWARD,
  BACKWARD_UNTIL_ANSWER;

  /** The ways that a variant gives to messages, where they differ from those of all variants. */
  static final Option<Map<MessageType, Way>> OF_VARIANT = Option.of("ways", Map.of());

  /** The way of this message in this profile. */
  public static Way of(Profile profile, IsupMessage message) {
    Way own = profile.get(OF_VARIANT).get(message.type());
    if (own != null) {
      return own;
    }
    return switch (message.type()) {
      // Q.767 B.1.26; 163 TR 75.98 1.104.
      case FOT, IRS, EHZA -> FORWARD;
      // 163 TR 75.98 1.105, and 6.2 for IDR and IRS.
      case IDR, FIN -> BACKWARD;
      // Q.767 D.2.5.1.3, 163 TR 75.98 §2.4.1: the network's stands for the callee's clear-back.
      case SUS, RES ->
          message.get(SUSPEND_RESUME).orElse(null) == Initiator.NETWORK ? BACKWARD : EITHER;
      default -> EITHER;
    };
  }

  /** Whether a message may go toward the callee ({@code forward}), or else toward the caller. */
  public boolean allows(boolean forward, boolean answered) {
    return switch (this) {
      case EITHER -> true;
      case FORWARD -> forward;
      case BACKWARD -> !forward;
      case BACKWARD_UNTIL_ANSWER -> !forward && !answered;
    };
  }
}
