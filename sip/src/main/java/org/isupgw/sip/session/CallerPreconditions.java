package org.isupgw.sip.session;

import static org.isupgw.sip.session.Capabilities.names;

import java.util.List;
import java.util.Optional;
import org.isupgw.config.Preconditions;
import org.isupgw.isup.CauseValue;
import org.isupgw.mapping.Body;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.trunk.Refusal;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.Precondition.Strength;
import org.isupgw.sdp.StatusTable;
import org.isupgw.sip.session.Negotiation.OfferReceived;
import org.isupgw.sip.session.Negotiation.Stable;

/** What the preconditions of a caller ask of us as the UAS (RFC 3312 6 to 9, 11). */
public record CallerPreconditions(IncomingSession session) {
  /** What an INVITE asks for. */
  public enum Demand {
    NOTHING,
    /** Our description at once, though nothing mandatory is lacking. */
    DESCRIPTION,
    /** That, and nobody is to be alerted yet. */
    SUSPENSION
  }

  /**
   * Judges an INVITE whose offer, if it has one, has been taken.
   *
   * @param emergency such a call does without its preconditions rather than be refused
   */
  public Demand admit(SipHeaders invite, boolean emergency) throws Refusal {
    if (reservation().isOff()) {
      return Demand.NOTHING;
    }
    boolean reliable = names(invite, Capabilities.RELIABLE);
    Demand demand = demandOf(invite);
    Optional<Refusal> fault = faultOf(invite, demand);
    if (fault.isPresent() && !emergency) {
      throw fault.get();
    }
    boolean usable = reliable && fault.isEmpty();
    reservation()
        .take(
            usable && names(invite, Reservation.TAG)
                ? Reservation.Event.PEER_WANTS_THEM
                : Reservation.Event.PEER_LACKS_THEM);
    return usable ? demand : Demand.NOTHING;
  }

  /** Sends our offer or answer in a reliable 183, which says nothing else. */
  public void describe(Media ours) {
    session.describeEarly(
        ours,
        (invite, sdp) ->
            Body.of(
                names(invite, Reservation.TAG) ? Reservation.REQUIRE : SipHeaders.NONE, sdp, null));
  }

  public boolean areMet() {
    return negotiator()
        .agreement()
        .map(reservation()::tableOf)
        .filter(StatusTable::isMet)
        .isPresent();
  }

  /** The refusal of the INVITE, if the caller's answer says that it has given up. */
  public Optional<Refusal> obstacle() {
    return negotiator()
        .agreement()
        .flatMap(
            now -> now.counterpart().flatMap(its -> reservation().obstacleIn(now.remote(), its)));
  }

  /** The refusal of the INVITE for what is lacking now. */
  public Refusal failure(String why) {
    Stable now = negotiator().agreement().orElse(null);
    Media theirs = now == null ? null : now.counterpart().orElse(null);
    return now == null || theirs == null
        ? new Refusal(SipStatus.PRECONDITION_FAILURE, CauseValue.RESOURCE_UNAVAILABLE, why)
        : Reservation.failure(now.remote(), theirs, reservation().tableOf(now).failures(), why);
  }

  /** Which of several streams is taken is known only once the media gateway has answered. */
  private Demand demandOf(SipHeaders invite) {
    if (!(negotiator().state() instanceof OfferReceived offer)) {
      boolean wanted =
          invite.lists("Require", Reservation.TAG)
              || (names(invite, Reservation.TAG) && names(invite, Capabilities.RELIABLE));
      return wanted ? Demand.SUSPENSION : Demand.NOTHING;
    }
    List<StatusTable> tables = offer.streams().stream().map(reservation()::tableFor).toList();
    if (!tables.stream().allMatch(StatusTable::isMet)) {
      return Demand.SUSPENSION;
    }
    return tables.stream().anyMatch(table -> table.desires(Strength.OPTIONAL))
        ? Demand.DESCRIPTION
        : Demand.NOTHING;
  }

  private Optional<Refusal> faultOf(SipHeaders invite, Demand demand) {
    if (negotiator().state() instanceof OfferReceived offer
        && negotiator()
            .chooseStream(stream -> reservation().obstacleIn(offer.offer(), stream).isEmpty())
            .isEmpty()) {
      return reservation().obstacleIn(offer.offer(), offer.stream());
    } else if (session.peer.config().preconditions() == Preconditions.REQUIRED
        && !names(invite, Reservation.TAG)) {
      return lacking(
          Reservation.TAG, "does not offer the preconditions that are configured as required");
    }
    return demand == Demand.SUSPENSION && !names(invite, Capabilities.RELIABLE)
        ? lacking(Capabilities.RELIABLE, "has preconditions, and does not offer PRACK")
        : Optional.empty();
  }

  private static Optional<Refusal> lacking(String tag, String deed) {
    return Optional.of(
        new Refusal(
            SipStatus.EXTENSION_REQUIRED,
            CauseValue.INTERWORKING,
            "the INVITE " + deed,
            SipHeaders.of("Require", tag)));
  }

  private Reservation reservation() {
    return session.reservation();
  }

  private Negotiator negotiator() {
    return session.dialog().negotiator();
  }
}
