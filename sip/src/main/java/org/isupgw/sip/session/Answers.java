package org.isupgw.sip.session;

import java.util.Optional;
import org.isupgw.mapping.Body;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.trunk.Refusal;
import org.isupgw.sdp.Sdp;
import org.isupgw.sip.session.Negotiation.OfferSent;
import org.isupgw.sip.session.Negotiation.Stable;

/** Reads the peer's answers to our offers. */
final class Answers {
  private Answers() {}

  /**
   * Takes the last message that can answer an offer of ours. Where that has no answer, a call that
   * has media goes on with it.
   */
  static void take(Session session, SipContent message) {
    Negotiator negotiator = session.dialog().negotiator();
    Optional<Refusal> fault = Optional.empty();
    try {
      Body.sdpAmongAnything(message).ifPresent(negotiator::receiveAnswer);
    } catch (Refusal unreadable) {
      fault = Optional.of(unreadable);
    }
    if (negotiator.state() instanceof OfferSent sent && sent.preview() != null) {
      negotiator.receiveAnswer(sent.preview());
    }
    if (negotiator.state() instanceof Stable now) {
      session.mediaUser().offerAnswered(now, message);
    } else if (negotiator.agreement().isPresent()) {
      negotiator.refused();
      session.mediaUser().offerRefused();
    } else {
      session.mediaUser().answerMissing(fault);
    }
  }

  /** The description in a provisional response, where one that cannot be read counts as none. */
  static Optional<Sdp> readable(SipContent content) {
    try {
      return Body.sdpAmongAnything(content);
    } catch (Refusal unreadable) {
      return Optional.empty();
    }
  }
}
