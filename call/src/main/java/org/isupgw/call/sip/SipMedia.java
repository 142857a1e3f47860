package org.isupgw.call.sip;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.isupgw.call.MediaParty;
import org.isupgw.call.sip.StreamState.Alone;
import org.isupgw.call.sip.StreamState.Deferred;
import org.isupgw.call.sip.StreamState.Event;
import org.isupgw.call.sip.StreamState.Joined;
import org.isupgw.call.sip.StreamState.Moving;
import org.isupgw.call.sip.StreamState.Preparing;
import org.isupgw.call.sip.StreamState.ProposalWanted;
import org.isupgw.call.sip.StreamState.Proposed;
import org.isupgw.call.sip.StreamState.Ready;
import org.isupgw.call.sip.StreamState.Unjoined;
import org.isupgw.call.sip.StreamState.Wanted;
import org.isupgw.config.Dtmf;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.mapping.KeyBody;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.trunk.Refusal;
import org.isupgw.runtime.Saved;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.Timer;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.CodecList;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Key;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.OfferAnswer;
import org.isupgw.sip.session.MediaUser;
import org.isupgw.sip.session.Negotiation;
import org.isupgw.sip.session.Negotiation.OfferReceived;
import org.isupgw.sip.session.Negotiation.Stable;
import org.isupgw.sip.session.PeerChanges;
import org.isupgw.sip.session.Session;
import org.jspecify.annotations.Nullable;

/**
 * A SIP peer as one end of the call's RTP: passes offers and answers between it and its partner.
 */
final class SipMedia implements MediaParty, MediaUser {
  /** The next partner mostly comes sooner, and then one re-INVITE does. */
  private static final Duration BEFORE_PARKING = Duration.ofSeconds(2);

  private final transient SipLeg<?> leg;
  private final transient Session session;
  private final transient Timer parking;
  @Saved private StreamState state = new Unjoined();
  @Saved private Holds holds = Holds.NONE;

  /**
   * The peer's latest audio stream, which a further partner starts from. A restart finds it anew.
   */
  private transient @Nullable Media theirAudio;

  SipMedia(SipLeg<?> leg, Session session, Scheduler scheduler) {
    this.leg = leg;
    this.session = session;
    parking = new Timer(scheduler);
  }

  StreamState state() {
    return state;
  }

  /** A partner's offer that is open is taken back, as the partner does itself. */
  StreamState saved() {
    return state instanceof ProposalWanted || state instanceof Proposed ? new Joined() : state;
  }

  void restore(StreamState stream, Holds held) {
    state = stream;
    holds = held;
    session.agreement().flatMap(Stable::counterpart).ifPresent(this::noteTheirs);
  }

  void activate() {
    if (state instanceof Alone && session.carriesCall()) {
      parking.start(BEFORE_PARKING, session::renegotiate);
    }
  }

  Holds holds() {
    return holds;
  }

  @Nullable Media theirAudio() {
    return theirAudio;
  }

  void noteTheirs(Media stream) {
    theirAudio = stream.isT38() ? theirAudio : stream;
  }

  /** A response has held our stream. */
  void described() {
    if (state instanceof Ready) {
      enter(Event.DESCRIBED, new Joined());
    }
  }

  /** The 200 has its content. */
  void accepted() {
    if (state instanceof Wanted wanted) {
      want(Event.ACCEPTED, wanted.next());
    } else if (state instanceof Deferred deferred) {
      want(Event.ACCEPTED, deferred.next());
    }
  }

  /** Whether the peer sends to the present partner, or cannot be brought to before the answer. */
  boolean isJoined() {
    boolean underWay =
        state instanceof Alone
            || state instanceof Preparing
            || state instanceof Moving
            || (state instanceof Wanted && session.mayOffer());
    return !underWay && !session.isAnswerDue();
  }

  /** The partner's port may soon be another call's, so a caller who is answered is told to stop. */
  void partnerGone(boolean answered) {
    leave(Event.PARTNER_GONE, new Alone());
    if (answered && !parking.isRunning()) {
      parking.start(BEFORE_PARKING, session::renegotiate);
    }
  }

  /** The next stream is another partner's. */
  void newPartner() {
    leave(Event.NEW_PARTNER, new Preparing());
  }

  /** Follows the other leg's hold and suspension. */
  void follow(IsupMessage message) {
    leg.changing();
    Holds before = holds;
    holds = holds.after(message);
    // What it undoes may have been offered by the other member of a pair.
    boolean missed = Holds.isAbout(message) && holds.equals(before) && session.missedAnExchange();
    if (missed || holds.wanted() != before.wanted()) {
      session.renegotiate();
    }
  }

  void stop() {
    parking.stop();
  }

  @Override
  public void describe(Media stream) {
    if (isUndescribed()) {
      enter(Event.STREAM, new Ready(stream));
      leg.streamReady();
    } else {
      parking.stop();
      want(Event.STREAM, stream);
      session.peerChanges().refuse(SipStatus.REQUEST_PENDING);
    }
  }

  @Override
  public Optional<Media> chooseStream(Predicate<Media> usable) {
    Optional<Media> chosen = session.chooseStream(usable);
    chosen.ifPresent(this::noteTheirs);
    return chosen;
  }

  @Override
  public CodecList codecs() {
    return leg.codecs();
  }

  @Override
  public boolean reoffer(Media offer) {
    if (!(state instanceof Joined) || !session.isAnswered()) {
      return false;
    }
    enter(Event.PROPOSAL, new ProposalWanted(offer));
    session.renegotiate();
    return true;
  }

  @Override
  public void replied(Optional<Media> stream) {
    PeerChanges changes = session.peerChanges();
    if (changes.awaitsOffer()) {
      changes.offer(stream.map(this::asWanted).orElseGet(this::nextOffer));
    } else if (changes.awaitsAnswer() && stream.isPresent()) {
      enter(Event.OVERTAKEN, new Joined());
      answer(stream.get());
    } else if (changes.awaitsAnswer()) {
      changes.decline();
    }
  }

  @Override
  public boolean wantsKeysApart() {
    return session.peer().config().dtmf() != Dtmf.RFC4733;
  }

  @Override
  public boolean press(Key key) {
    boolean plain = session.peer().config().dtmf() == Dtmf.DTMF;
    session.inform((plain ? KeyBody.PLAIN : KeyBody.RELAY).of(key));
    return true;
  }

  @Override
  public boolean keyReceived(Key key) {
    return partner().press(key);
  }

  @Override
  public void offerReceived(OfferReceived offer) {
    Media theirs = offer.stream();
    Stable before = Objects.requireNonNull(offer.before());
    if (state instanceof Ready ready) {
      // The connection is ready for all that we offered, and may be following another fork.
      answerAlone(theirs, ready.stream());
    } else if (state instanceof Alone) {
      answerAlone(theirs, before.ours().withDirection(Direction.INACTIVE));
    } else if (state instanceof Preparing) {
      session.peerChanges().refuse(SipStatus.REQUEST_PENDING);
    } else if (knowsPartner() && offer.isRepetition()) {
      Stable now = answer(asWanted(before.oursAsAgreed()));
      if (now.ours().direction() != before.ours().direction()) {
        now.theirs().ifPresent(partner()::describe);
      }
    } else if (!session.isAnswered() && partner().isOpening()) {
      // The call is between two circuits, and the peer may try again.
      session.peerChanges().refuse(SipStatus.REQUEST_PENDING);
    } else if (!partner()
        .reoffer(theirs.withDirection(theirs.direction().and(holds.wanted().reversed())))) {
      session.peerChanges().decline();
    }
  }

  @Override
  public void offerAsked() {
    List<Codec> known = theirAudio == null ? List.of() : theirAudio.codecs();
    if (!(state instanceof Joined && partner().askForOffer(known))) {
      session.peerChanges().offer(nextOffer());
    }
  }

  @Override
  public Media nextOffer() {
    Media told = session.agreement().orElseThrow().oursAsAgreed();
    if (state instanceof Alone || state instanceof Preparing) {
      return told.withDirection(Direction.INACTIVE);
    } else if (state instanceof ProposalWanted wanted) {
      enter(Event.OFFER, new Proposed(wanted.offer(), told));
    } else if (state instanceof Wanted wanted) {
      enter(Event.OFFER, new Moving(wanted.next(), !session.isAnswered()));
    } else if (state instanceof Deferred deferred) {
      enter(Event.OFFER, new Moving(deferred.next(), !session.isAnswered()));
    } else if (state instanceof Moving again) {
      enter(Event.OFFER, new Moving(again.next(), !session.isAnswered()));
    }
    if (state instanceof Proposed proposed) {
      return asWanted(proposed.offer());
    }
    return asWanted(state instanceof Moving moving ? moving.next() : told);
  }

  @Override
  public void offerAnswered(Stable now, SipContent message) {
    Optional<Media> theirs = now.theirs();
    if (state instanceof Proposed proposed) {
      if (theirs.isPresent()) {
        enter(Event.ANSWER, new Joined());
      } else {
        // The peer has declined the new stream, and the old one was no longer in the offer.
        want(Event.REFUSAL, proposed.former());
      }
      partner().replied(theirs);
    } else if (state instanceof Ready) {
      enter(Event.DESCRIBED, new Joined());
      theirs.ifPresentOrElse(partner()::describe, () -> leg.endFor(Negotiation.noAudio()));
    } else if (isForPresentPartner(now.ours())) {
      if (state instanceof Moving) {
        enter(Event.ANSWER, new Joined());
      }
      theirs.ifPresentOrElse(partner()::describe, () -> leg.endFor(Negotiation.noAudio()));
      agreed(now, message);
    }
  }

  @Override
  public void offerRefused() {
    if (state instanceof Moving moving && !moving.early()) {
      leg.end(CauseValue.INTERWORKING, "refused to move its media");
    } else if (state instanceof Moving moving) {
      enter(Event.REFUSAL, new Deferred(moving.next()));
      if (leg.isAnswered()) {
        accepted();
      }
      leg.mediaSettled();
    } else if (state instanceof Proposed) {
      enter(Event.REFUSAL, new Joined());
      partner().replied(Optional.empty());
    } else if (state instanceof Joined) {
      partner().replied(Optional.empty());
    }
  }

  @Override
  public void answerMissing(Optional<Refusal> unreadable) {
    unreadable.ifPresentOrElse(
        leg::endFor, () -> leg.end(CauseValue.PROTOCOL_ERROR, "did not answer our SDP"));
  }

  /**
   * An answer that was meant for a former partner serves the next, unless it is for a fax. That to
   * an inactive stream says nothing of what the peer wants.
   */
  private boolean isForPresentPartner(Media offered) {
    boolean joined = knowsPartner() || state instanceof Moving;
    return offered.direction() != Direction.INACTIVE && (joined || !offered.isT38());
  }

  private void answerAlone(Media theirs, Media ours) {
    OfferAnswer.choose(codecs().applyTo(theirs), ours.codecs())
        .filter(ours::suits)
        .flatMap(chosen -> OfferAnswer.common(ours, chosen.codecs()))
        .ifPresentOrElse(this::answer, session.peerChanges()::decline);
  }

  private Stable answer(Media ours) {
    Media held =
        state instanceof Ready ? ours : ours.withDirection(ours.direction().and(holds.wanted()));
    PeerChanges.Accepted accepted = session.peerChanges().answer(held);
    agreed(accepted.now(), accepted.request());
    return accepted.now();
  }

  /** A peer that no longer wants to receive has put the call on hold (RFC 3398 9.2). */
  private void agreed(Stable now, SipContent message) {
    now.counterpart()
        .ifPresent(
            theirs -> {
              noteTheirs(theirs);
              boolean peerHolds = !theirs.flow().receives();
              boolean changed = session.isAnswered() && peerHolds != holds.byPeer();
              holds = changed ? holds.withPeer(peerHolds) : holds;
              leg.tellOfHold(changed ? Optional.of(peerHolds) : Optional.empty(), message);
            });
    leg.mediaSettled();
  }

  /** An offer that the former partner has will not be answered. The peer may try again. */
  private void leave(Event event, StreamState without) {
    enter(event, isUndescribed() ? new Unjoined() : without);
    holds = holds.withoutPartner();
    session.peerChanges().refuse(SipStatus.REQUEST_PENDING);
  }

  private void want(Event event, Media next) {
    enter(event, new Wanted(next));
    if (session.mayOffer()) {
      session.renegotiate();
    }
  }

  /** In the direction that our side wants now. A stream without an address has none. */
  private Media asWanted(Media stream) {
    return stream.withDirection(stream.isNowhere() ? Direction.INACTIVE : holds.wanted());
  }

  /** Whether the stream that the peer has agreed to is the present partner's. */
  private boolean knowsPartner() {
    return state instanceof Joined || state instanceof ProposalWanted || state instanceof Proposed;
  }

  private boolean isUndescribed() {
    return state instanceof Unjoined || state instanceof Ready;
  }

  private MediaParty partner() {
    return leg.call.partnerOf(leg);
  }

  private void enter(Event event, StreamState next) {
    leg.changing();
    StreamState.TABLE.next(state.getClass(), event, next.getClass());
    state = next;
  }
}
