package org.isupgw.sip.session;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.isupgw.config.SipProfile.Trait;
import org.isupgw.mapping.EarlyMedia;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.Sdp;
import org.isupgw.sip.session.Negotiation.Carrier;
import org.isupgw.sip.session.Negotiation.OfferSent;
import org.isupgw.sip.session.Negotiation.Stable;
import org.isupgw.sip.transaction.SipMessage;
import org.isupgw.sip.trunk.SipPeer;
import org.isupgw.sip.wire.Flow;
import org.jspecify.annotations.Nullable;

/** The dialogs that the INVITEs of one session have made, each known by its To tag. */
final class Forks {
  private static final int MOST = 16;

  static final class Fork {
    Dialog dialog;
    @Nullable OutgoingInvite invite;

    /** Whether its early dialog is over, by a 199 (RFC 6228) or a BYE. */
    boolean ended;

    /** What it has last said of its early media, if anything (RFC 5009 8). */
    private List<Direction> authorised = List.of();

    final Pracks pracks = new Pracks();
    final Confirmation confirmation;
    Readiness readiness = Readiness.OPEN;

    /** Its newest in a provisional response, even one that was of no use. */
    private @Nullable Sdp description;

    @Nullable Runnable ack;
    private EarlyStream stream = EarlyStream.NONE;

    Fork(OutgoingSession session, Dialog dialog) {
      this.dialog = dialog;
      confirmation = new Confirmation(session, this);
    }

    /** By the version, since unreliable responses can overtake each other. */
    void described(Sdp next) {
      if (description == null || next.version() >= description.version()) {
        description = next;
      }
    }

    /** Has a PRACK sent if one is due. Says whether the provisional response is in its turn. */
    boolean prack(SipMessage response) {
      if (pracks.isInTurn(response)) {
        dialog.progressed(response);
      }
      return pracks.take(response, confirmation::prack);
    }
  }

  /** The one whose stream has changed last is last. */
  private final Map<String, Fork> byTag = new LinkedHashMap<>(2);

  private final OutgoingSession session;
  private final SipPeer peer;

  /** Holds the offer of the INVITEs, from which the negotiation of each fork begins. */
  private final Negotiator unforked;

  Forks(OutgoingSession session) {
    this.session = session;
    peer = session.peer;
    unforked = new Negotiator(session.ownTag());
  }

  /** As {@link OutgoingSession#offer}. */
  Sdp offer(Media ours) {
    unforked.follow(session.reservation());
    return unforked.state() instanceof OfferSent
        ? unforked.restateOffer()
        : unforked.sendOffer(ours, Carrier.REQUEST);
  }

  boolean isOfInvite(Sdp offer) {
    return unforked.state() instanceof OfferSent sent && sent.offer().equals(offer);
  }

  /** The offer as the latest INVITE had it. */
  @Nullable Sdp offered() {
    return unforked.state() instanceof OfferSent sent ? sent.offer() : null;
  }

  @Nullable Fork get(String tag) {
    return byTag.get(tag);
  }

  Fork add(Dialog dialog) {
    if (unforked.state() instanceof OfferSent) {
      dialog.negotiator().forkedFrom(unforked);
    } else {
      // An adopted session only hangs a further fork up, which may have had PRACKs before.
      dialog.skip(Resumption.LEAP);
    }
    dialog.carry(session.privateHeaders);
    Fork fork = new Fork(session, dialog);
    byTag.put(dialog.remoteTag(), fork);
    return fork;
  }

  /** Acknowledges a 2xx. It sets the route anew, but the numbers go on (RFC 3261 13.2.2.4). */
  Dialog confirm(SipMessage response, Flow flow, SipHeaders authorization) {
    Dialog dialog = Dialog.calling(session.sessions.transactions, peer, flow, response);
    Fork fork = Objects.requireNonNullElseGet(get(response.toTag()), () -> add(dialog));
    fork.confirmation.inviteAnswered();
    dialog.continueFrom(fork.dialog, response);
    fork.dialog = dialog;
    dialog.invitedWith(authorization);
    fork.ack = dialog.acknowledge(response);
    return dialog;
  }

  List<Fork> all() {
    return List.copyOf(byTag.values());
  }

  boolean isEmpty() {
    return byTag.isEmpty();
  }

  boolean isFull() {
    return byTag.size() >= MOST;
  }

  /** The early dialogs of that INVITE which have not ended. */
  List<SavedInvite.EarlyDialog> of(OutgoingInvite invite) {
    return byTag.values().stream()
        .filter(fork -> invite.equals(fork.invite) && !fork.ended)
        .filter(fork -> !fork.dialog.remoteTag().isEmpty())
        .map(fork -> fork.dialog.savedEarly())
        .toList();
  }

  /** A failure response ends every early dialog of its INVITE (RFC 3261 12.3). */
  void endThoseOf(OutgoingInvite invite) {
    byTag.values().removeIf(fork -> invite.equals(fork.invite) && fork.ack == null);
  }

  /** Of those that have not ended, the one that has last changed its stream or begun. */
  Optional<Fork> latest() {
    return byTag.values().stream().filter(fork -> !fork.ended).reduce((earlier, later) -> later);
  }

  /**
   * Takes what a message of this fork says of early media, after its description has been taken.
   */
  void heard(Fork fork, SipHeaders headers) {
    List<Direction> said = EarlyMedia.directions(headers);
    fork.authorised = said.isEmpty() ? fork.authorised : said;
    EarlyStream now = streamOf(fork);
    if (!now.equals(fork.stream)) {
      fork.stream = now;
      byTag.remove(fork.dialog.remoteTag());
      byTag.put(fork.dialog.remoteTag(), fork);
    }
  }

  void end(Fork fork) {
    fork.ended = true;
    fork.stream = EarlyStream.NONE;
  }

  /** The caller can hear only one fork (RFC 3960 3.1): the latest that has something to hear. */
  EarlyStream followed() {
    EarlyStream followed = EarlyStream.NONE;
    for (Fork fork : byTag.values()) {
      if (fork.stream.rank() >= followed.rank()) {
        followed = fork.stream;
      }
    }
    return followed;
  }

  /** A fork that takes its previewed stream back has stopped sending on it. */
  private static boolean hasWithdrawn(Fork fork) {
    return fork.dialog.negotiator().agreement().isEmpty()
        && fork.description != null
        && fork.description.audio().isEmpty();
  }

  private EarlyStream streamOf(Fork fork) {
    Stable agreed = fork.dialog.negotiator().prospect().filter(Stable::isUsable).orElse(null);
    Media stream = agreed == null || fork.ended ? null : agreed.theirs().orElse(null);
    if (agreed == null || stream == null) {
      return EarlyStream.NONE;
    }
    boolean sends = !hasWithdrawn(fork) && stream.flow().sends() && !stream.isNowhere();
    boolean gated = peer.config().profile().has(Trait.GATED_EARLY_MEDIA);
    if (fork.authorised.isEmpty()) {
      return new EarlyStream(stream, sends && !gated && fork.readiness == Readiness.OPEN, null);
    }
    int place = agreed.local().media().indexOf(agreed.ours());
    boolean suspended = fork.readiness == Readiness.RESERVING && !fork.confirmation.isMet(agreed);
    Direction its = suspended ? Direction.INACTIVE : EarlyMedia.ofLine(fork.authorised, place);
    // Any peer is believed that it sends, but only a trusted one may hear the caller unbilled.
    Direction gate = Direction.of(its.receives() && peer.trusted(), its.sends());
    return new EarlyStream(stream, sends && its.sends(), gated ? gate : null);
  }
}
