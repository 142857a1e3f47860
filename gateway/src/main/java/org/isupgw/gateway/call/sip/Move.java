package org.isupgw.gateway.call.sip;

import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/**
 * Takes a caller's media from one partner to the next. What a response has said must stand until
 * the 200 (RFC 3261 13.2.1), so the new stream goes in a re-INVITE after that.
 */
final class Move {
  private final Descriptions descriptions;
  private final Runnable renegotiate;
  private boolean described;
  private boolean partnerChanged;
  private boolean answered;
  private @Nullable Media held;
  private boolean wanted;
  private boolean offered;

  Move(Descriptions descriptions, Runnable renegotiate) {
    this.descriptions = descriptions;
    this.renegotiate = renegotiate;
  }

  /** A response has held our stream. */
  void described() {
    described = true;
  }

  /** The next stream is another partner's. */
  void newPartner() {
    partnerChanged = described;
    held = null;
    if (!described) {
      descriptions.setOurs(null);
    }
  }

  /** Takes the partner's stream. */
  void take(Media stream) {
    if (!partnerChanged) {
      descriptions.setOurs(stream);
    } else if (answered) {
      descriptions.setOurs(stream);
      wanted = true;
      renegotiate.run();
    } else {
      held = stream;
    }
  }

  /** The 200 has its content. */
  void answered() {
    answered = true;
    Media stream = held;
    held = null;
    if (stream != null) {
      take(stream);
    }
  }

  /** An offer of the caller's has been answered by the present partner, which does the move. */
  void overtaken() {
    held = null;
    wanted = offered = false;
  }

  /** A re-INVITE is leaving. */
  void offering() {
    offered |= wanted;
    wanted = false;
  }

  /** Our re-INVITE has had its final response. True if the move was in it. */
  boolean settle() {
    boolean inIt = offered;
    offered = false;
    return inIt;
  }
}
