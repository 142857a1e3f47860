package org.isupgw.sip.trunk;

import static java.util.stream.Collectors.joining;

import java.util.List;
import org.isupgw.config.SipConfig;
import org.isupgw.mapping.sip.SipHeaders;

/** The types of body that we act on, as every Accept header of ours names them (RFC 3261 20.1). */
public final class BodyTypes {
  private static final String ISUP = "application/isup";

  private static final List<String> TAKEN =
      List.of(
          "application/sdp", ISUP, "multipart/mixed", "application/dtmf-relay", "application/dtmf");

  private static final SipHeaders FROM_SIP_I = accept(true);
  private static final SipHeaders FROM_OTHERS = accept(false);

  private BodyTypes() {}

  /** The Accept header for a peer. Only the ISUP of a trusted SIP-I peer is read. */
  public static SipHeaders accept(SipPeer peer) {
    return peer.config().mode() == SipConfig.Mode.SIP_I ? FROM_SIP_I : FROM_OTHERS;
  }

  private static SipHeaders accept(boolean isup) {
    return SipHeaders.of(
        "Accept", TAKEN.stream().filter(type -> isup || !type.equals(ISUP)).collect(joining(", ")));
  }
}
