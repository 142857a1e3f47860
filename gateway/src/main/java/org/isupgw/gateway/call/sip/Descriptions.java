package org.isupgw.gateway.call.sip;

import java.util.List;
import java.util.Optional;
import org.isupgw.isup.CauseValue;
import org.isupgw.mapping.Bodies;
import org.isupgw.mapping.Refusal;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.OfferAnswer;
import org.isupgw.sdp.Sdp;
import org.jspecify.annotations.Nullable;

/** The session descriptions of one SIP leg: ours, with its version and its m= lines in order. */
final class Descriptions {
  private final long sessionId;
  private @Nullable Media ours;
  private @Nullable Sdp layout;
  private @Nullable Sdp sent;

  Descriptions(long sessionId) {
    this.sessionId = sessionId;
  }

  /** The audio stream of the description in a message, if there is a description. */
  static Optional<Media> audio(Optional<Sdp> sdp) throws Refusal {
    Optional<Media> audio = sdp.flatMap(Sdp::audio);
    if (sdp.isPresent() && audio.isEmpty()) {
      throw new Refusal(
          SipStatus.NOT_ACCEPTABLE_HERE,
          CauseValue.BEARER_NOT_IMPLEMENTED,
          "the SDP has no audio stream over plain RTP",
          SipHeaders.of("Warning", "304 isupgw \"Only audio over RTP/AVP\""));
    }
    return audio;
  }

  /** Notes an offer, whose lines all our later descriptions must mirror (RFC 3264 6 and 8). */
  void offered(Sdp offer) {
    layout = offer;
  }

  void setOurs(Media stream) {
    ours = stream;
  }

  /** For an offer in mid-call: we never hold by ourselves (RFC 6337 5.3). */
  void offerBothWays() {
    ours = ours == null ? null : ours.withDirection(Direction.SENDRECV);
  }

  /** The content with our description, if there is one yet. */
  SipContent attachTo(SipContent content) {
    if (ours == null) {
      return content;
    }
    List<Media> streams = layout == null ? List.of(ours) : OfferAnswer.inPlace(layout, ours);
    if (sent == null || !sent.media().equals(streams)) {
      sent = new Sdp(sessionId, sent == null ? 1 : sent.version() + 1, streams);
    }
    return Bodies.with(content, sent);
  }
}
