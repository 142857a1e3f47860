package org.isupgw.sip.session;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.isupgw.mapping.trunk.Refusal;
import org.isupgw.runtime.Saved;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.OfferAnswer;
import org.isupgw.sdp.Sdp;
import org.isupgw.sip.session.Negotiation.Carrier;
import org.isupgw.sip.session.Negotiation.Event;
import org.isupgw.sip.session.Negotiation.Idle;
import org.isupgw.sip.session.Negotiation.OfferAsked;
import org.isupgw.sip.session.Negotiation.OfferReceived;
import org.isupgw.sip.session.Negotiation.OfferSent;
import org.isupgw.sip.session.Negotiation.Stable;
import org.isupgw.sip.session.SavedSession.Descriptions;
import org.jspecify.annotations.Nullable;

/** Runs the {@link Negotiation} of one dialog, and writes our descriptions for it. */
final class Negotiator {
  private static final List<Codec> EVERYWHERE = List.of(Codec.PCMA, Codec.PCMU, Codec.CLEARMODE);

  @Saved private final long sessionId;
  @Saved private Negotiation state = new Idle();
  private transient boolean isAsSaved;

  /** The peer's answer to our first offer, which its 200 may repeat after an UPDATE. */
  private transient @Nullable Sdp firstAnswer;

  /** Null in a dialog that is only there to be ended. */
  private transient @Nullable Reservation reservation;

  /** The seed is any text that is random for each session. */
  Negotiator(String seed) {
    sessionId = Integer.toUnsignedLong(seed.hashCode());
  }

  /** Goes on from descriptions of an earlier process. */
  Negotiator(SavedSession saved) {
    sessionId = saved.descriptions().local().sessionId();
    state = saved.negotiation();
    isAsSaved = true;
  }

  /** Has our descriptions say how the preconditions stand. */
  void follow(Reservation ofSession) {
    reservation = ofSession;
  }

  /** Empty while we have made no description. */
  Optional<Descriptions> saved() {
    Sdp open = state instanceof OfferSent sent ? sent.offer() : null;
    Stable last = agreement().orElse(null);
    if (last == null) {
      return Optional.ofNullable(open)
          .map(first -> new Descriptions(first, Optional.empty(), Optional.empty(), false));
    }
    Sdp latest = open != null ? open : last.latest();
    Optional<Sdp> later = latest.equals(last.local()) ? Optional.empty() : Optional.of(latest);
    return Optional.of(
        new Descriptions(last.local(), Optional.of(last.remote()), later, last.faxDeclined()));
  }

  /** Our first offer, if it went in a 2xx and has had no answer. */
  Optional<Sdp> unansweredFirstOffer() {
    return state instanceof OfferSent sent && sent.in() == Carrier.SUCCESS && sent.before() == null
        ? Optional.of(sent.offer())
        : Optional.empty();
  }

  Negotiation state() {
    return state;
  }

  /** Our stream as the peer has last been told it, if it has. */
  Optional<Media> told() {
    if (state instanceof OfferSent sent) {
      return Optional.of(Negotiation.inUse(sent.offer()));
    } else if (state instanceof OfferReceived received && received.preview() != null) {
      return Optional.of(Negotiation.inUse(received.preview()));
    }
    return agreement().map(Stable::ours);
  }

  /** The last exchange that was completed. */
  Optional<Stable> agreement() {
    if (state instanceof OfferAsked asked) {
      return Optional.of(asked.before());
    } else if (state instanceof OfferSent sent) {
      return Optional.ofNullable(sent.before());
    } else if (state instanceof OfferReceived received) {
      return Optional.ofNullable(received.before());
    }
    return state instanceof Stable stable ? Optional.of(stable) : Optional.empty();
  }

  /** The same, or what the peer's preview says it will be. */
  Optional<Stable> prospect() {
    return state instanceof OfferSent sent && sent.preview() != null
        ? Optional.of(answered(sent, sent.preview()))
        : agreement();
  }

  boolean awaitsAnswerTo(Carrier carrier) {
    return state instanceof OfferSent sent && sent.in() == carrier;
  }

  Sdp sendOffer(Media stream, Carrier in) {
    Stable before = agreement().orElse(null);
    Media ours = reservation == null ? stream : reservation.inOffer(stream, before);
    Sdp offer =
        before == null
            ? first(List.of(ours))
            : before.latest().next(OfferAnswer.following(before.local(), ours));
    enter(Event.SEND_OFFER, new OfferSent(offer, in, null, before));
    return offer;
  }

  /** Our first offer, which is open, for a further INVITE. */
  Sdp restateOffer() {
    Sdp was = ((OfferSent) state).offer();
    Media ours = Negotiation.inUse(was);
    Sdp offer = reservation == null ? was : was.next(List.of(reservation.inOffer(ours, null)));
    enter(Event.RESTATE, new OfferSent(offer, Carrier.REQUEST, null, null));
    return offer;
  }

  /** Begins with the offer of an INVITE, which each of its forks has had alike. */
  void forkedFrom(Negotiator invite) {
    reservation = invite.reservation;
    enter(Event.SEND_OFFER, invite.state);
  }

  void askedForOffer() {
    enter(Event.ASKED_FOR_OFFER, new OfferAsked(agreement().orElseThrow()));
  }

  /** An offer that has no stream for us changes nothing. */
  OfferReceived receiveOffer(Sdp offer) throws Refusal {
    Stable before = agreement().orElse(null);
    List<Media> streams = candidates(offer, before);
    if (streams.isEmpty()) {
      throw Negotiation.noAudio();
    }
    // The first offer is judged with its INVITE, since an emergency call is not to be refused.
    Optional<Refusal> obstacle =
        before == null || reservation == null
            ? Optional.empty()
            : reservation.obstacleIn(offer, streams.get(0));
    if (obstacle.isPresent()) {
      throw obstacle.get();
    }
    OfferReceived received = new OfferReceived(offer, streams, null, before);
    enter(Event.RECEIVE_OFFER, received);
    return received;
  }

  /** Gives up the stream that was being considered. Empty if it was the last. */
  Optional<OfferReceived> nextStream() {
    if (!(state instanceof OfferReceived received) || received.streams().size() == 1) {
      return Optional.empty();
    }
    List<Media> rest = List.copyOf(received.streams().subList(1, received.streams().size()));
    OfferReceived next = new OfferReceived(received.offer(), rest, null, received.before());
    enter(Event.NEXT_STREAM, next);
    return Optional.of(next);
  }

  /** Turns to a usable stream of the first offer. The others stay, for a further media gateway. */
  Optional<Media> chooseStream(Predicate<Media> usable) {
    if (!(state instanceof OfferReceived received)
        || received.before() != null
        || received.preview() != null) {
      return Optional.empty();
    }
    List<Media> streams =
        received.streams().stream().sorted(Comparator.comparing(usable.negate()::test)).toList();
    enter(Event.NEXT_STREAM, new OfferReceived(received.offer(), streams, null, null));
    return Optional.of(streams.get(0)).filter(usable);
  }

  Sdp sendPreview(Media ours) {
    OfferReceived received = (OfferReceived) state;
    Sdp preview = answerTo(received, ours);
    enter(Event.PREVIEW, new OfferReceived(received.offer(), received.streams(), preview, null));
    return preview;
  }

  Sdp sendAnswer(Media ours) {
    OfferReceived received = (OfferReceived) state;
    Sdp answer = answerTo(received, ours);
    boolean faxDeclined = !ours.isT38() && received.offer().t38().isPresent();
    enter(Event.ANSWER, new Stable(answer, received.offer(), answer, faxDeclined));
    return answer;
  }

  /** Takes the description in an unreliable provisional response. One of no use is passed over. */
  void receivePreview(Sdp preview) {
    if (state instanceof OfferSent sent && answered(sent, preview).isUsable()) {
      enter(Event.PREVIEW, new OfferSent(sent.offer(), sent.in(), preview, sent.before()));
    }
  }

  /**
   * Takes the description in a reliable response, an ACK or a PRACK. Only the first is the answer.
   * Any other repeats it, and may be older than an UPDATE in between (RFC 6337 3.1.1). Some callees
   * open their media with a newer one all the same, and to ignore that would leave the call silent.
   */
  void receiveAnswer(Sdp answer) {
    if (state instanceof OfferSent sent) {
      firstAnswer = sent.before() == null ? answer : firstAnswer;
      enter(Event.ANSWER, answered(sent, answer));
    } else if (state instanceof Stable stable) {
      Stable next = answeredAnew(stable, answer);
      boolean opens =
          !stable.isOpen() && next.isOpen() && answer.version() > stable.remote().version();
      if (opens || !stable.isUsable()) {
        enter(Event.ANSWER, next);
      }
    }
  }

  /**
   * Takes a description that RFC 3261 13.2.1 would have us ignore, if it is usable and is either
   * newer than the peer's last or of another session.
   */
  void replaceAnswer(Sdp answer) {
    if (state instanceof Stable stable && !answer.equals(firstAnswer)) {
      Sdp last = stable.remote();
      Stable next = answeredAnew(stable, answer);
      boolean foreign =
          answer.sessionId() != last.sessionId() || !answer.origin().equals(last.origin());
      if (next.isUsable() && (foreign || answer.version() > last.version())) {
        enter(Event.ANSWER, next);
      }
    }
  }

  /** The exchange that is open has failed, and the one before stands (RFC 3261 14.1). */
  void refused() {
    Stable before = agreement().orElseThrow();
    Sdp latest = state instanceof OfferSent sent ? sent.offer() : before.latest();
    enter(Event.REFUSAL, new Stable(before.local(), before.remote(), latest, before.faxDeclined()));
  }

  /**
   * Has our next description leave out that many versions, unless there has been an exchange here.
   */
  void skip(int versions) {
    if (isAsSaved && state instanceof Stable now) {
      Sdp last = now.latest();
      Sdp later = new Sdp(last.sessionId(), last.version() + versions, last.origin(), last.media());
      state = new Stable(now.local(), now.remote(), later, now.faxDeclined());
    }
  }

  private void enter(Event event, Negotiation next) {
    Negotiation.TABLE.next(state.getClass(), event, next.getClass());
    state = next;
    isAsSaved = false;
  }

  private Sdp first(List<Media> streams) {
    return new Sdp(sessionId, 1, streams);
  }

  /** A preview must be repeated as it was (RFC 3261 13.2.1). */
  private Sdp answerTo(OfferReceived received, Media ours) {
    if (received.preview() != null) {
      return received.preview();
    }
    Media taken = received.stream();
    Media answer = ours.withDirection(ours.direction().and(taken.flow().reversed()));
    if (reservation != null) {
      answer = reservation.inAnswer(answer, taken, received.before());
    }
    List<Media> streams = OfferAnswer.inPlace(received.offer(), taken, answer);
    return received.before() == null ? first(streams) : received.before().latest().next(streams);
  }

  private static Stable answeredAnew(Stable before, Sdp answer) {
    return new Stable(before.local(), answer, before.latest(), answer.t38().isPresent());
  }

  private static Stable answered(OfferSent sent, Sdp answer) {
    boolean faxListed = answer.t38().isPresent() && sent.offer().t38().isEmpty();
    boolean faxDeclined = faxListed || (sent.before() != null && sent.before().faxDeclined());
    return new Stable(sent.offer(), answer, sent.offer(), faxDeclined);
  }

  /**
   * A call begins with audio. Later, T.38 beside audio asks for a change only when it is new: some
   * peers list it in every offer, to say that they can.
   */
  private static List<Media> candidates(Sdp offer, @Nullable Stable before) {
    if (before != null && before.isRepeatedBy(offer)) {
      int place = before.remote().media().indexOf(before.counterpart().orElseThrow());
      return List.of(offer.media().get(place));
    }
    List<Media> audio =
        offer.media().stream()
            .filter(Media::isAudio)
            .sorted(
                Comparator.comparing(stream -> OfferAnswer.choose(stream, EVERYWHERE).isEmpty()))
            .toList();
    if (before == null) {
      return audio;
    }
    List<Media> fax = offer.t38().stream().toList();
    return (before.faxDeclined() ? Stream.of(audio, fax) : Stream.of(fax, audio))
        .flatMap(List::stream)
        .toList();
  }
}
