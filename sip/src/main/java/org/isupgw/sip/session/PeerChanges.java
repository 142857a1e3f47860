package org.isupgw.sip.session;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import org.isupgw.mapping.Body;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.trunk.Refusal;
import org.isupgw.runtime.Restart;
import org.isupgw.runtime.Saved;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.Sdp;
import org.isupgw.sip.session.Negotiation.Carrier;
import org.isupgw.sip.session.Negotiation.OfferReceived;
import org.isupgw.sip.session.Negotiation.OfferSent;
import org.isupgw.sip.session.Negotiation.Stable;
import org.isupgw.sip.session.SavedSession.PeerChange;
import org.isupgw.sip.session.SessionState.AwaitingAck;
import org.isupgw.sip.transaction.SavedMessage;
import org.isupgw.sip.transaction.ServerTransaction;
import org.isupgw.sip.transaction.SipMessage;
import org.jspecify.annotations.Nullable;

/** The peer's re-INVITEs, UPDATEs and PRACKs. One at a time waits for the user's stream. */
public final class PeerChanges {
  /** A re-INVITE whose answer takes longer gets 100 (RFC 3261 17.2.1). */
  private static final Duration PROMPT = Duration.ofMillis(200);

  private record Change(Dialog dialog, SipMessage request, ServerTransaction transaction) {}

  private final transient Session session;
  @Saved private @Nullable Change open;

  /** The request that an earlier process left unanswered, until it is taken up. */
  @Saved private @Nullable SavedMessage inherited;

  /** Our 2xx to the latest request, if that was an UPDATE: no ACK shows that it has arrived. */
  @Saved private @Nullable SavedMessage updated;

  PeerChanges(Session session) {
    this.session = session;
  }

  /** Whether the user owes the reply to an offer. */
  public boolean awaitsAnswer() {
    return open != null && open.dialog().negotiator().state() instanceof OfferReceived;
  }

  /** Whether the user owes an offer. */
  public boolean awaitsOffer() {
    return open != null && !awaitsAnswer();
  }

  /** Takes the offered stream. Returns what the request held, and what has now been agreed. */
  public Accepted answer(Media ours) {
    Change change = take();
    Negotiator negotiator = change.dialog().negotiator();
    Sdp answer = negotiator.sendAnswer(ours);
    Accepted accepted =
        new Accepted(negotiator.agreement().orElseThrow(), change.request().content());
    accept(change, answer);
    return accepted;
  }

  /** An offer that has had its answer. */
  public record Accepted(Stable now, SipContent request) {}

  /** The user cannot have the offered stream, and is asked about the next one if there is any. */
  public void decline() {
    Objects.requireNonNull(open)
        .dialog()
        .negotiator()
        .nextStream()
        .ifPresentOrElse(
            session.mediaUser()::offerReceived, () -> refuse(SipStatus.NOT_ACCEPTABLE_HERE));
  }

  /** Gives the offer that a re-INVITE has asked for. */
  public void offer(Media ours) {
    Change change = take();
    accept(change, change.dialog().negotiator().sendOffer(ours, Carrier.SUCCESS));
  }

  /** Refuses the request that is open, if there is one. */
  public void refuse(SipStatus status) {
    if (open != null) {
      Change change = take();
      change.dialog().negotiator().refused();
      change.transaction().respond(status);
      session.proceed();
    }
  }

  PeerChange saved() {
    return new PeerChange(
        Optional.ofNullable(open == null ? inherited : SavedMessage.of(open.request())),
        Optional.ofNullable(updated));
  }

  void restore(PeerChange saved) {
    inherited = saved.open().orElse(null);
    updated = saved.updated().orElse(null);
  }

  /**
   * Goes on with a request that the peer may still be waiting on. Over TCP it would never repeat
   * that, and would end the call when its time is up (RFC 3261 12.2.1.2).
   */
  void resume(Restart restart) {
    Sessions sessions = session.sessions;
    if (restart.gap().plus(restart.quiet()).compareTo(Repeater.GIVE_UP) >= 0) {
      inherited = null;
      return;
    }
    if (updated != null) {
      boolean unsent = !restart.detached() && updated.flow().transport().isReliable();
      sessions
          .transactions
          .resumeAnswered(sessions.onListener(updated))
          .filter(update -> unsent)
          .ifPresent(ServerTransaction::resend);
    }
    Optional.ofNullable(inherited)
        .map(sessions::onListener)
        .flatMap(SavedMessage::parse)
        .ifPresentOrElse(this::takeUp, () -> inherited = null);
  }

  /** In a task of its own, since the offer goes to the other leg, which may not be active yet. */
  private void takeUp(SipMessage request) {
    ServerTransaction transaction = session.sessions.transactions.serve(request);
    session.privateHeaders.answering(request, transaction);
    var unused =
        session.sessions.scheduler.schedule(
            Duration.ZERO,
            () -> {
              session.changing();
              inherited = null;
              if (session.carriesCall()) {
                request(session.dialog(), request, transaction);
                session.proceed();
              } else {
                transaction.respond(SipStatus.REQUEST_TERMINATED);
              }
            });
  }

  /** Whether a request of an earlier process is about to be taken up. */
  boolean isTakingUp() {
    return inherited != null;
  }

  /** Takes a re-INVITE or an UPDATE. */
  void request(Dialog dialog, SipMessage request, ServerTransaction transaction) {
    boolean invite = request.method().equals("INVITE");
    try {
      Optional<Sdp> offer = Body.sdp(request.content());
      boolean negotiates = invite || offer.isPresent();
      Negotiation now = dialog.negotiator().state();
      Optional<SipHeaders> tooShort = session.timer.tooShort(request.headers());
      if (open != null || (invite && !session.isAnswered())) {
        tryLater(transaction);
      } else if (negotiates
          && (now instanceof OfferSent || session.state() instanceof AwaitingAck)) {
        // Glare (RFC 3261 14.2, RFC 3311 5.2); or the ACK has yet to come (RFC 5407 3.1.4).
        transaction.respond(SipStatus.REQUEST_PENDING);
      } else if (negotiates && (!(now instanceof Stable) || session.isDescribing())) {
        tryLater(transaction);
      } else if (tooShort.isPresent()) {
        transaction.respond(Session.INTERVAL_TOO_SMALL, SipContent.of(tooShort.get()));
      } else {
        consider(new Change(dialog, request, transaction), offer);
      }
    } catch (Refusal refusal) {
      SipContent why = Body.of(refusal.headers(), refusal.description(), null);
      transaction.respond(
          refusal.status(), Capabilities.refusing(refusal.status(), why, session.peer));
    }
  }

  /**
   * Takes a PRACK that brings no answer. It may bring an offer, once there has been one (RFC 3262
   * 5).
   */
  void prack(Dialog dialog, SipMessage request, ServerTransaction transaction) {
    try {
      Optional<Sdp> offer = Body.sdpAmongAnything(request.content());
      Negotiator negotiator = dialog.negotiator();
      if (offer.isEmpty() || negotiator.agreement().isEmpty() || session.isDescribing()) {
        transaction.respond(SipStatus.OK);
      } else if (negotiator.state() instanceof Stable) {
        consider(new Change(dialog, request, transaction), offer);
      } else {
        transaction.respond(SipStatus.NOT_ACCEPTABLE_HERE);
      }
    } catch (Refusal refusal) {
      transaction.respond(
          refusal.status(), Body.of(refusal.headers(), refusal.description(), null));
    }
  }

  private void consider(Change change, Optional<Sdp> offer) throws Refusal {
    Negotiator negotiator = change.dialog().negotiator();
    if (offer.isPresent()) {
      Optional.ofNullable(session.resumption()).ifPresent(adopted -> adopted.offered(offer.get()));
      OfferReceived received = negotiator.receiveOffer(offer.get());
      open = change;
      session.mediaUser().offerReceived(received);
    } else if (change.request().method().equals("INVITE")) {
      negotiator.askedForOffer();
      open = change;
      session.mediaUser().offerAsked();
    } else {
      accept(change, null);
    }
    if (change.equals(open) && change.request().method().equals("INVITE")) {
      var unused = session.sessions.scheduler.schedule(PROMPT, () -> tryingIfOpen(change));
    }
  }

  private void tryingIfOpen(Change change) {
    if (change.equals(open)) {
      change.transaction().respond(SipStatus.TRYING);
    }
  }

  private Change take() {
    session.changing();
    Change change = Objects.requireNonNull(open);
    open = null;
    return change;
  }

  private void accept(Change change, @Nullable Sdp ours) {
    SipMessage request = change.request();
    SipContent reply = Body.of(SipHeaders.NONE, ours, null);
    if (!request.method().equals("PRACK")) {
      change.dialog().refreshTarget(request);
      reply =
          reply.with("Contact", change.dialog().contact()).with(Capabilities.toward(session.peer));
      if (session.isAnswered()) {
        reply = reply.with(session.timer.agree(request.headers()));
        session.timer.restart();
      }
    }
    change.transaction().respond(SipStatus.OK, reply);
    boolean update = request.method().equals("UPDATE") && session.isAnswered();
    updated = update ? change.transaction().savedResponse() : null;
    if (request.method().equals("INVITE")) {
      AckWait.begin(session, change.transaction(), request.sequence());
    }
    session.updated(request);
    session.proceed();
  }

  /** RFC 3261 14.2, RFC 3311 5.2. */
  static void tryLater(ServerTransaction transaction) {
    transaction.respond(SipStatus.SERVER_ERROR, SipContent.EMPTY.with("Retry-After", "1"));
  }
}
