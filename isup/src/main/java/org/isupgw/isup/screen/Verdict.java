package org.isupgw.isup.screen;

import java.util.Optional;
import org.isupgw.isup.Cause;
import org.isupgw.isup.IsupMessage;

/**
 * What screening makes of a message.
 *
 * @param message as it goes on, if it is accepted; else as it was
 * @param cause of a release; else what the sender is told, in a CFN or an RLC, if anything
 * @param why a plain sentence; empty if the message is accepted
 */
public record Verdict(Action action, IsupMessage message, Optional<Cause> cause, String why) {
  /** In rising order of weight. */
  public enum Action {
    ACCEPT,
    DISCARD,
    RELEASE
  }

  static Verdict accept(IsupMessage message) {
    return new Verdict(Action.ACCEPT, message, Optional.empty(), "");
  }

  static Verdict discard(IsupMessage message, String why) {
    return new Verdict(Action.DISCARD, message, Optional.empty(), why);
  }

  static Verdict release(IsupMessage message, Cause cause, String why) {
    return new Verdict(Action.RELEASE, message, Optional.of(cause), why);
  }

  public boolean isAccepted() {
    return action == Action.ACCEPT;
  }
}
