package org.isupgw.sip.session;

import java.util.Optional;
import org.isupgw.config.SipConfig;
import org.isupgw.isup.CauseValue;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.trunk.Refusal;
import org.isupgw.sip.trunk.SipPeer;

/** Refuses a first INVITE that no session can come of (RFC 3261 8.2.2). */
final class InviteCheck {
  private InviteCheck() {}

  static void check(SipHeaders headers, Session session) throws Refusal {
    SipPeer peer = session.peer;
    refuseIf(
        Capabilities.unsupported(headers, peer),
        SipStatus.BAD_EXTENSION,
        "the INVITE requires an extension that we lack");
    refuseIf(
        session.timer.tooShort(headers),
        Session.INTERVAL_TOO_SMALL,
        "Session-Expires is under 90 s");
    if (requiresPrack(peer) && !Capabilities.names(headers, Capabilities.RELIABLE)) {
      refuseIf(
          Optional.of(SipHeaders.of("Require", Capabilities.RELIABLE)),
          SipStatus.EXTENSION_REQUIRED,
          "the INVITE does not offer the PRACK that is configured as required");
    }
    if (headers.first("Contact").isEmpty()) {
      throw new Refusal(
          SipStatus.BAD_REQUEST, CauseValue.INVALID_MESSAGE, "the INVITE has no Contact");
    }
  }

  static boolean requiresPrack(SipPeer peer) {
    return peer.config().prack() == SipConfig.Prack.REQUIRED;
  }

  private static void refuseIf(Optional<SipHeaders> headers, SipStatus status, String reason)
      throws Refusal {
    if (headers.isPresent()) {
      throw new Refusal(status, CauseValue.INTERWORKING, reason, headers.get());
    }
  }
}
