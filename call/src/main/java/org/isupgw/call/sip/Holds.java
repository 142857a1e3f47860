package org.isupgw.call.sip;

import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Parameters;
import org.isupgw.mapping.MidCallMapping;
import org.isupgw.sdp.Direction;

/** Who has put the call on hold, as far as the other side has been told (RFC 3398 9.2). */
public record Holds(boolean byPeer, boolean byPartner, boolean suspended) {
  static final Holds NONE = new Holds(false, false, false);

  /** After a message of the other leg. */
  Holds after(IsupMessage message) {
    return switch (message.type()) {
      case SUS -> new Holds(byPeer, byPartner, true);
      case RES -> new Holds(byPeer, byPartner, false);
      default -> new Holds(byPeer, MidCallMapping.holds(message).orElse(byPartner), suspended);
    };
  }

  /** Whether it suspends, resumes, holds or retrieves. */
  static boolean isAbout(IsupMessage message) {
    return message.has(Parameters.SUSPEND_RESUME) || MidCallMapping.holds(message).isPresent();
  }

  Holds withPeer(boolean holds) {
    return new Holds(holds, byPartner, suspended);
  }

  Holds withoutPartner() {
    return new Holds(byPeer, false, false);
  }

  /**
   * The most that our side wants. An offer says only that, not that the peer holds (RFC 6337 5.3).
   */
  Direction wanted() {
    return byPartner || suspended ? Direction.SENDONLY : Direction.SENDRECV;
  }
}
