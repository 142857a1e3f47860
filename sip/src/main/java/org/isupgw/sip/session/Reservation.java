package org.isupgw.sip.session;

import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.isupgw.config.Preconditions;
import org.isupgw.isup.CauseValue;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.trunk.Refusal;
import org.isupgw.runtime.StateTable;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.OfferAnswer;
import org.isupgw.sdp.Precondition.Strength;
import org.isupgw.sdp.Sdp;
import org.isupgw.sdp.StatusTable;
import org.isupgw.sip.session.Negotiation.Stable;
import org.jspecify.annotations.Nullable;

/**
 * Our side of preconditions in one session (RFC 3312, 4032): the status lines of our descriptions.
 * They follow from the last descriptions, so an answered call has nothing more to save.
 */
public final class Reservation {
  static final String TAG = "precondition";
  static final SipHeaders REQUIRE = SipHeaders.of("Require", TAG);

  /** What our first offer says. */
  enum State {
    /** The peer is not set up for preconditions, and its lines are not read. */
    OFF,
    /** Nothing is mandatory, unless our own resources are awaited. */
    OPTIONAL,
    MANDATORY,
    /** It has no status lines. */
    PLAIN
  }

  enum Event {
    /** By 420, or by an INVITE without the option tag. */
    PEER_LACKS_THEM,
    /** By 421, or by an INVITE with the option tag. */
    PEER_WANTS_THEM
  }

  static final StateTable<State, Event> TABLE =
      new StateTable<State, Event>("Reservation")
          .in(State.OPTIONAL)
          .on(Event.PEER_LACKS_THEM, State.PLAIN)
          .on(Event.PEER_WANTS_THEM, State.MANDATORY)
          .table();

  private final Session session;
  private State state;
  private BooleanSupplier isPresent = () -> true;

  Reservation(Session session, Preconditions use) {
    this.session = session;
    state =
        switch (use) {
          case OFF -> State.OFF;
          case SUPPORTED -> State.OPTIONAL;
          case REQUIRED -> State.MANDATORY;
        };
  }

  /** Our resources are there only once this says so. */
  public void dependOn(BooleanSupplier path) {
    isPresent = path;
  }

  /** Whether our first offer has status lines, and so can keep the callee from being rung. */
  public boolean isOffered() {
    return state == State.OPTIONAL || state == State.MANDATORY;
  }

  /** Takes the refusal of our INVITE. True if one with other preconditions may do (8.1.3.5). */
  public boolean mends(SessionEnd end) {
    SipHeaders headers = end.content().headers();
    if (SipStatus.BAD_EXTENSION.equals(end.status())) {
      // One that names nothing can mean them only if the INVITE required them.
      boolean unnamed =
          headers.first("Unsupported").isEmpty()
              && session instanceof OutgoingSession ours
              && requiredBy(ours.forks.offered()).lists("Require", TAG);
      return (headers.lists("Unsupported", TAG) || unnamed) && take(Event.PEER_LACKS_THEM);
    }
    return SipStatus.EXTENSION_REQUIRED.equals(end.status())
        && headers.lists("Require", TAG)
        && take(Event.PEER_WANTS_THEM);
  }

  /** False if the event changes nothing. */
  boolean take(Event event) {
    boolean taken = TABLE.takes(state, event);
    state = taken ? TABLE.next(state, event) : state;
    return taken;
  }

  boolean isOff() {
    return state == State.OFF;
  }

  boolean isPresent() {
    return isPresent.getAsBoolean();
  }

  /** The table of a stream of the peer's, from our side, and with our resources as they are. */
  StatusTable tableFor(Media theirs) {
    return isOff() ? StatusTable.EMPTY : withOwn(StatusTable.of(theirs).inverted().understood());
  }

  /** The same after an exchange. It is empty unless both descriptions have status lines. */
  StatusTable tableOf(Stable agreed) {
    StatusTable ours = isOff() ? StatusTable.EMPTY : StatusTable.of(agreed.ours());
    return ours.isEmpty()
        ? ours
        : agreed.counterpart().map(this::tableFor).orElse(StatusTable.EMPTY).atLeast(ours);
  }

  Media inAnswer(Media ours, Media offered, @Nullable Stable before) {
    StatusTable table = tableFor(offered);
    return written((hasMoved(ours, before) ? table.moved() : table).askingForConfirmation(), ours);
  }

  /** Only a callee needs to be told of the other's resources (RFC 4032 4). */
  Media inOffer(Media ours, @Nullable Stable before) {
    StatusTable table = before == null ? first() : tableOf(before);
    if (hasMoved(ours, before)) {
      // Nobody is left to alert, so the new stream of an answered call is not to wait.
      table = session.isAnswered() ? table.moved().relaxed() : table.moved();
    }
    boolean asks = session instanceof IncomingSession && !session.isAnswered();
    return written(asks ? table.askingForConfirmation() : table, ours);
  }

  /** For the request that carries an offer of ours (RFC 3312 11). */
  public SipHeaders requiredBy(@Nullable Sdp offer) {
    return offer != null
            && !isOff()
            && StatusTable.of(Negotiation.inUse(offer)).desires(Strength.MANDATORY)
        ? REQUIRE
        : SipHeaders.NONE;
  }

  /** The refusal of an offer whose stream has a precondition that can never be met (8, 9). */
  Optional<Refusal> obstacleIn(Sdp offer, Media stream) {
    List<String> lines = isOff() ? List.of() : StatusTable.of(stream).inverted().obstacles();
    return lines.isEmpty()
        ? Optional.empty()
        : Optional.of(failure(offer, stream, lines, "a precondition cannot be met"));
  }

  /** The 580 whose description mirrors the peer's last, with these lines for one stream (8). */
  static Refusal failure(Sdp last, Media stream, List<String> lines, String why) {
    Sdp mirror =
        new Sdp(1, 1, OfferAnswer.inPlace(last, stream, stream.refused().withAttributes(lines)));
    return new Refusal(
            SipStatus.PRECONDITION_FAILURE,
            CauseValue.RESOURCE_UNAVAILABLE,
            why + " (" + String.join(", ", lines) + ")")
        .describedBy(mirror);
  }

  private StatusTable first() {
    Strength strength = state == State.MANDATORY ? Strength.MANDATORY : Strength.OPTIONAL;
    return isOffered() ? withOwn(StatusTable.segmented(strength, strength)) : StatusTable.EMPTY;
  }

  private StatusTable withOwn(StatusTable table) {
    return isPresent() ? table.withOwnPresent() : table.withOwnAwaited();
  }

  private static Media written(StatusTable table, Media ours) {
    return table.isEmpty() && ours.attributes().isEmpty() ? ours : table.onto(ours);
  }

  private static boolean hasMoved(Media ours, @Nullable Stable before) {
    return before != null
        && (ours.port() != before.ours().port() || !ours.address().equals(before.ours().address()));
  }
}
