package org.isupgw.sip.session;

import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import org.isupgw.mapping.Body;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.runtime.Saved;
import org.isupgw.runtime.Timer;
import org.isupgw.sdp.Sdp;
import org.isupgw.sip.session.Negotiation.Carrier;
import org.isupgw.sip.session.Negotiation.OfferSent;
import org.isupgw.sip.session.SavedSession.OwnChange;
import org.isupgw.sip.session.SavedSession.Wanted;
import org.isupgw.sip.transaction.ClientTransaction;
import org.isupgw.sip.transaction.SipMessage;
import org.isupgw.sip.trunk.RetryAfter;
import org.jspecify.annotations.Nullable;

/** Our re-INVITEs and UPDATEs: one at a time, and again after glare (RFC 3261 14.1). */
final class OwnChanges implements ClientTransaction.Listener {
  /** Of one request, after glare or a 422. */
  private static final int MAX_REPEATS = 5;

  /** The longest Retry-After of a peer that is busy with an earlier request (RFC 3261 14.2). */
  private static final Duration LONGEST_GLARE = Duration.ofSeconds(10);

  private static final Set<Integer> METHOD_UNKNOWN = Set.of(405, 501);

  private enum Kind {
    /** An UPDATE without an offer. */
    REFRESH,
    /** An UPDATE with an offer, before the 200. */
    EARLY_UPDATE,
    REINVITE
  }

  private record Pending(Request request, Kind kind, Wanted purpose) {}

  /** What repeats the ACK of our latest re-INVITE, and the number of the first that had one. */
  private record Ack(long first, long sequence, Runnable send) {}

  @Saved private final boolean ownsCallId;
  private final transient Session session;

  /** Guards the request that is pending, or else runs the pause after glare. */
  private final transient Timer timer;

  // A later process sends what was pending anew, and writes a new ACK for a repeated 2xx.
  private final transient Pracks pracks = new Pracks();
  @Saved private Wanted wanted = Wanted.NOTHING;
  private transient int repeats;
  @Saved private @Nullable Pending pending;
  private transient @Nullable Ack ack;

  /** Whether a re-INVITE of an earlier process may yet get its final response. */
  @Saved private boolean inviteInherited;

  OwnChanges(Session session, boolean ownsCallId) {
    this.session = session;
    this.ownsCallId = ownsCallId;
    timer = new Timer(session.sessions.scheduler);
  }

  void offer() {
    session.changing();
    wanted = Wanted.OFFER;
    proceed();
  }

  void refresh() {
    session.changing();
    want(Wanted.REFRESH);
    proceed();
  }

  /** Asks with a refresh whether the peer has the dialog. */
  void probe() {
    session.changing();
    want(Wanted.PROBE);
    proceed();
  }

  /** An offer that is open is taken back in the saved session, so the peer needs a fresh one. */
  OwnChange saved() {
    Negotiation now = session.dialog().negotiator().state();
    Wanted owed = pending == null ? wanted : stronger(wanted, pending.purpose());
    return new OwnChange(
        now instanceof OfferSent sent && sent.before() != null ? Wanted.OFFER : owed,
        inviteInherited || (pending != null && pending.kind() == Kind.REINVITE));
  }

  void restore(OwnChange saved) {
    wanted = saved.wanted();
    inviteInherited = saved.inviting();
  }

  /** A further re-INVITE waits for the response to the last one, if that comes (RFC 3261 14.1). */
  void resume() {
    if (session.dialog().hasMoved()) {
      want(Wanted.REFRESH);
    }
    if (inviteInherited) {
      timer.start(Resumption.REPEATED, this::inheritedInviteOver);
    }
    proceed();
  }

  /**
   * Acknowledges the final response to an INVITE that an earlier process sent in this dialog, or to
   * a probe that was given up.
   */
  void inheritedResponse(SipMessage response) {
    Dialog dialog = session.dialog();
    boolean awaited = inviteInherited && pending == null;
    if (!response.status().isSuccess()) {
      session
          .sessions
          .lateAnswers()
          .acknowledge(response, dialog.nextHop(), dialog.requestUri(), dialog.routeHeaders());
    } else {
      if (awaited) {
        dialog.refreshTarget(response);
      }
      boolean givenUp = !awaited && pending == null && !dialog.hasAcknowledged(response);
      var unused = dialog.acknowledge(response);
      if (givenUp) {
        // The peer has taken an offer that we have taken back, and may have changed its media.
        offer();
      }
    }
    if (awaited) {
      timer.stop();
      inheritedInviteOver();
    }
  }

  /** Sends what is wanted, if the session is free for it. */
  void proceed() {
    if (timer.isRunning() || !session.carriesCall()) {
      return;
    }
    if (session.isConfirmed() && owesFirstOffer()) {
      send(Kind.REINVITE);
    } else if (wanted == Wanted.OFFER && session.takesEarlyUpdate()) {
      send(Kind.EARLY_UPDATE);
    } else if (wanted != Wanted.NOTHING && session.isQuiet()) {
      send(
          wanted != Wanted.OFFER && session.dialog().allowsUpdate() ? Kind.REFRESH : Kind.REINVITE);
    }
  }

  /** Acknowledges a repeated 2xx to a re-INVITE of ours. False if it is another's. */
  boolean acknowledges(SipMessage response) {
    if (ack == null || response.sequence() < ack.first() || response.sequence() > ack.sequence()) {
      return false;
    } else if (response.sequence() == ack.sequence()) {
      ack.send().run();
    } else {
      // Its ACK was lost, and the peer would end the call for that (RFC 3261 13.3.1.4).
      var unused = session.dialog().acknowledge(response);
    }
    return true;
  }

  /** The session is ending. A request under way keeps its guard, since a 2xx needs its ACK. */
  void stop() {
    if (pending == null) {
      timer.stop();
    }
  }

  @Override
  public void response(SipMessage response) {
    SipStatus status = response.status();
    Pending over = pending;
    if (over == null) {
      return;
    } else if (status.isProvisional()) {
      progress(response, over.kind());
      return;
    }
    pending = null;
    timer.stop();
    Dialog dialog = session.dialog();
    if (status.isSuccess()) {
      dialog.refreshTarget(response);
    }
    if (status.isSuccess() && over.kind() == Kind.REINVITE) {
      long first = ack == null ? response.sequence() : ack.first();
      ack = new Ack(first, response.sequence(), dialog.acknowledge(response));
    }
    if (!session.carriesCall()) {
      return;
    }
    if (status.isSuccess()) {
      succeeded(response, over.kind());
    } else {
      refused(response, over);
    }
    proceed();
  }

  @Override
  public void failed(SipStatus as, String reason) {
    Pending over = pending;
    pending = null;
    timer.stop();
    if (over != null && session.carriesCall()) {
      withdrawOffer(over);
      unanswered(over, as, reason);
    }
  }

  private void unanswered(Pending over, SipStatus as, String reason) {
    if (over.purpose() == Wanted.PROBE && !as.equals(SipStatus.NO_SUCH_CALL)) {
      session.doubtOver();
      proceed();
    } else if (as.equals(SipStatus.SERVICE_UNAVAILABLE) && session.isInDoubt()) {
      // The connection ended with the earlier process, and the peer may yet make a new one.
      want(over.purpose());
      timer.start(Repeater.T2, this::proceed);
    } else if (as.equals(SipStatus.SERVICE_UNAVAILABLE)
        && over.purpose() == Wanted.REFRESH
        && session.timer.hasTimeLeft()) {
      // A transport error counts as a 503 (RFC 3261 8.1.3.1), and is no proof that the call is
      // gone.
      notChanged(over, Duration.ZERO);
      proceed();
    } else {
      session.lose(as, session.peer.name() + " has lost the call: " + reason);
    }
  }

  private void inheritedInviteOver() {
    session.changing();
    inviteInherited = false;
    proceed();
  }

  /** Whether our first offer went in a 2xx whose ACK was lost in a restart, with the answer. */
  private boolean owesFirstOffer() {
    return session.dialog().negotiator().unansweredFirstOffer().isPresent();
  }

  private void withdrawOffer(Pending over) {
    if (over.kind() != Kind.REFRESH && !owesFirstOffer()) {
      session.dialog().negotiator().refused();
    }
  }

  private void send(Kind kind) {
    session.changing();
    // The first offer goes as it was, so whatever else is wanted follows it.
    Wanted purpose = owesFirstOffer() ? Wanted.NOTHING : wanted;
    wanted = owesFirstOffer() ? wanted : Wanted.NOTHING;
    Dialog dialog = session.dialog();
    Negotiator negotiator = dialog.negotiator();
    Sdp offer =
        kind == Kind.REFRESH
            ? null
            : negotiator
                .unansweredFirstOffer()
                .orElseGet(
                    () -> negotiator.sendOffer(session.mediaUser().nextOffer(), Carrier.REQUEST));
    SipContent content =
        Body.of(session.reservation().requiredBy(offer), offer, null)
            .with("Contact", dialog.contact())
            .with(Capabilities.toward(session.peer))
            .with(kind == Kind.EARLY_UPDATE ? SipHeaders.NONE : session.timer.request());
    String method = kind == Kind.REINVITE ? "INVITE" : "UPDATE";
    pending = new Pending(session.send(dialog, method, content, this), kind, purpose);
    // A provisional response stops the transaction's own timer.
    timer.start(Repeater.GIVE_UP.plus(Repeater.T2), this::stalled);
  }

  /** The media changes only with the 2xx, which need not repeat the answer (RFC 6337 3.1.1). */
  private void progress(SipMessage response, Kind kind) {
    Dialog dialog = session.dialog();
    if (kind == Kind.REINVITE && pracks.take(response, content -> prack(response, content))) {
      Answers.readable(response.content()).ifPresent(dialog.negotiator()::receivePreview);
    }
  }

  /** A reliable response refreshes the target, even if the request then fails (RFC 6141 4.7). */
  private void prack(SipMessage response, SipContent content) {
    session.dialog().refreshTarget(response);
    session.send(session.dialog(), "PRACK", content, NOBODY);
  }

  private void succeeded(SipMessage response, Kind kind) {
    repeats = 0;
    session.doubtOver();
    if (kind != Kind.EARLY_UPDATE) {
      session.timer.accepted(response.headers());
    }
    if (kind != Kind.REFRESH) {
      Answers.take(session, response.content());
    }
  }

  private void refused(SipMessage response, Pending over) {
    Kind kind = over.kind();
    SipStatus status = response.status();
    boolean early = kind == Kind.EARLY_UPDATE;
    Optional<Duration> retryAfter = RetryAfter.stated(response.headers());
    Duration asked = retryAfter.orElse(Duration.ZERO);
    // The further tries of a refresh have their own pauses, and none is repeated.
    boolean refresh = over.purpose() == Wanted.REFRESH;
    boolean mayRepeat = repeats++ < MAX_REPEATS && !(refresh && session.timer.isRetrying());
    boolean glare =
        status.equals(SipStatus.REQUEST_PENDING)
            || (status.equals(SipStatus.SERVER_ERROR) && retryAfter.isPresent() && !refresh);
    withdrawOffer(over);
    if (status.equals(SipStatus.REQUEST_TIMEOUT) || status.equals(SipStatus.NO_SUCH_CALL)) {
      unanswered(over, status, "it answered " + status + " to our " + response.method());
    } else if (glare && mayRepeat) {
      want(over.purpose());
      timer.start(backOff(asked), this::proceed);
    } else if (status.equals(Session.INTERVAL_TOO_SMALL)
        && !early
        && session.timer.lengthen(response.headers())
        && mayRepeat) {
      want(over.purpose());
    } else if (kind == Kind.REFRESH && METHOD_UNKNOWN.contains(status.code())) {
      session.dialog().refusesUpdate();
      want(over.purpose());
    } else if (owesFirstOffer()) {
      session.mediaUser().answerMissing(Optional.empty());
    } else {
      // The session stays as it was, and the refusal shows that the peer still knows it.
      session.doubtOver();
      notChanged(over, asked);
    }
  }

  private void notChanged(Pending over, Duration retryAfter) {
    repeats = 0;
    session.timer.notRefreshed(retryAfter);
    if (over.kind() != Kind.REFRESH) {
      session.mediaUser().offerRefused();
    }
  }

  private void want(Wanted more) {
    wanted = stronger(wanted, more);
  }

  private static Wanted stronger(Wanted one, Wanted other) {
    return one.compareTo(other) >= 0 ? one : other;
  }

  /**
   * The side that chose the Call-ID waits 2.1 to 4 s, the other up to 2 s, or each as it is asked.
   */
  Duration backOff(Duration asked) {
    int hundredths = session.sessions.transactions.randomBelow(ownsCallId ? 191 : 201);
    long least = Math.min(asked.toMillis(), LONGEST_GLARE.toMillis());
    return Duration.ofMillis(Math.max(least, (ownsCallId ? 2100 : 0) + 10L * hundredths));
  }

  private void stalled() {
    session.changing();
    if (pending != null) {
      pending.request().abandon();
      failed(SipStatus.REQUEST_TIMEOUT, "it gave our request no final response");
    }
  }
}
