package org.isupgw.sip.session;

import java.util.Optional;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.trunk.Refusal;
import org.isupgw.sdp.Key;
import org.isupgw.sdp.Media;
import org.isupgw.sip.session.Negotiation.OfferReceived;
import org.isupgw.sip.session.Negotiation.Stable;

/** The side of a session's user that has the media. It hears nothing after the end. */
public interface MediaUser {
  /**
   * A further offer has come. Its stream is to get {@link PeerChanges#answer} or {@link
   * PeerChanges#decline}.
   */
  void offerReceived(OfferReceived offer);

  /** A re-INVITE without an offer has come, and is to get {@link PeerChanges#offer}. */
  void offerAsked();

  /** The stream for a re-INVITE or early UPDATE of ours, which leaves now. */
  Media nextOffer();

  /** An offer of ours has been answered in that message. */
  void offerAnswered(Stable now, SipContent message);

  /** A further offer of ours has been refused or left unanswered, and the one before stands. */
  void offerRefused();

  /** The first offer had no answer where one was due, or one that is unreadable. */
  void answerMissing(Optional<Refusal> unreadable);

  /** A key has come in an INFO. False if there is no room for it now. */
  default boolean keyReceived(Key key) {
    return true;
  }
}
