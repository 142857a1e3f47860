package org.isupgw.sip.session;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.runtime.Timeline;
import org.isupgw.sdp.Sdp;
import org.isupgw.sip.session.Negotiation.Carrier;
import org.isupgw.sip.session.Negotiation.OfferSent;
import org.isupgw.sip.session.Negotiation.Stable;
import org.isupgw.sip.transaction.SavedMessage;
import org.isupgw.sip.wire.Flow;

/**
 * An answered session as plain data.
 *
 * @param peersInvite the sequence number of the INVITE, if the peer sent it
 * @param peersBranch the Via branch of that INVITE; an earlier release has saved none
 * @param unacknowledged our 2xx to an INVITE, until its ACK
 * @param infos those of ours that have had no final response, oldest first
 */
public record SavedSession(
    String peer,
    String ownTag,
    Optional<Long> peersInvite,
    Optional<String> peersBranch,
    DialogState dialog,
    Descriptions descriptions,
    Optional<Refresh> refresh,
    Optional<Success> unacknowledged,
    OwnChange ownChange,
    PeerChange peerChange,
    List<Info> infos) {
  static SavedSession of(Session session, Descriptions descriptions, Timeline timeline) {
    return new SavedSession(
        session.peer.name(),
        session.ownTag(),
        session.peersInvite(),
        session.peersBranch(),
        session.dialog().saved(),
        descriptions,
        session.timer.saved(timeline),
        Optional.ofNullable(session.awaitedAck())
            .map(awaited -> new Success(awaited.sequence(), awaited.response())),
        session.changes.saved(),
        session.peerChanges().saved(),
        session.infos.saved());
  }

  /** With an exchange that was open taken back, unless it was the first. */
  public Negotiation negotiation() {
    Sdp local = descriptions.local();
    Sdp latest = descriptions.laterOffer().orElse(local);
    return descriptions
        .remote()
        .<Negotiation>map(remote -> new Stable(local, remote, latest, descriptions.faxDeclined()))
        .orElseGet(() -> new OfferSent(local, Carrier.SUCCESS, null, null));
  }

  /**
   * RFC 3261 12, with the way that the first request took.
   *
   * @param contact ours, as the peer knows it
   * @param authorization of our latest INVITE, which the ACK of its 2xx repeats (22.1)
   * @param acknowledged the number of our latest INVITE that had a 2xx, or zero
   */
  public record DialogState(
      String callId,
      String local,
      String remote,
      String remoteTag,
      String contact,
      String target,
      List<String> routes,
      long localSequence,
      long remoteSequence,
      boolean allowsUpdate,
      Flow flow,
      int firstPort,
      SipHeaders authorization,
      long acknowledged) {}

  /**
   * The last offer and answer.
   *
   * @param remote empty while the answer to our first offer is due in the ACK
   * @param laterOffer one of ours that is open or was refused, from which versions count
   */
  public record Descriptions(
      Sdp local, Optional<Sdp> remote, Optional<Sdp> laterOffer, boolean faxDeclined) {}

  /**
   * The session timer of RFC 4028.
   *
   * @param agreed whether the interval binds the peer too
   * @param deadline for our refresh, or else for giving up on the peer's. Empty once it has passed
   */
  public record Refresh(
      int seconds,
      int minimum,
      boolean ours,
      boolean agreed,
      Optional<Instant> deadline,
      Optional<Overdue> overdue) {}

  /**
   * A refresh of ours that has fallen due, and has had no 2xx.
   *
   * @param expiry of the session. Empty once it has passed
   */
  public record Overdue(int tries, Optional<Instant> expiry) {}

  /** A 2xx to the INVITE of that number. */
  public record Success(long sequence, SavedMessage response) {}

  /** The re-INVITE or UPDATE that we want to send, the weakest wish first. */
  public enum Wanted {
    NOTHING,
    /** A refresh that only asks whether the peer has the dialog, and may go unanswered. */
    PROBE,
    REFRESH,
    /** An offer after the answer refreshes the session too. */
    OFFER
  }

  /**
   * What we have yet to get through, including what is under way.
   *
   * @param inviting whether a re-INVITE of ours awaits its final response
   */
  public record OwnChange(Wanted wanted, boolean inviting) {}

  /**
   * The peer's re-INVITEs and UPDATEs.
   *
   * @param open the request that we have not answered
   * @param updated our 2xx to its latest request of these, if that was an UPDATE
   */
  public record PeerChange(Optional<SavedMessage> open, Optional<SavedMessage> updated) {}

  /** What makes a request within a dialog one of its own: the Via branch and the CSeq number. */
  public record Stamp(String branch, long sequence) {}

  /**
   * An INFO of ours.
   *
   * @param body one character for each octet
   * @param sent present if it is under way
   */
  public record Info(SipHeaders headers, String body, Optional<Stamp> sent) {
    static Info of(SipContent content) {
      return new Info(content.headers(), new String(content.body(), ISO_8859_1), Optional.empty());
    }

    SipContent content() {
      return new SipContent(headers, body.getBytes(ISO_8859_1));
    }

    Info sentAs(Stamp stamp) {
      return new Info(headers, body, Optional.of(stamp));
    }
  }
}
