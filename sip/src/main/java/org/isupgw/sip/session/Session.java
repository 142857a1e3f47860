package org.isupgw.sip.session;

import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.runtime.Restart;
import org.isupgw.runtime.Saved;
import org.isupgw.runtime.Timeline;
import org.isupgw.sdp.Media;
import org.isupgw.sip.session.Negotiation.Carrier;
import org.isupgw.sip.session.Negotiation.OfferSent;
import org.isupgw.sip.session.Negotiation.Stable;
import org.isupgw.sip.session.SessionState.Accepting;
import org.isupgw.sip.session.SessionState.AwaitingAck;
import org.isupgw.sip.session.SessionState.ByeHeld;
import org.isupgw.sip.session.SessionState.Closing;
import org.isupgw.sip.session.SessionState.Confirmed;
import org.isupgw.sip.session.SessionState.Early;
import org.isupgw.sip.session.SessionState.Ended;
import org.isupgw.sip.session.SessionState.Event;
import org.isupgw.sip.session.SessionState.Inviting;
import org.isupgw.sip.transaction.ClientTransaction;
import org.isupgw.sip.transaction.ServerTransaction;
import org.isupgw.sip.transaction.SipMessage;
import org.isupgw.sip.trunk.SipPeer;
import org.isupgw.sip.wire.Flow;
import org.jspecify.annotations.Nullable;

/** The SIP signalling of one call, in what is the same whichever side began it. */
public abstract class Session {
  /** Hears nothing after the end, whoever brought that about. */
  public interface User {
    /** What is saved of the session may change in this task. It comes before any message. */
    void changing();

    MediaUser mediaUser();

    void informed(SipContent info);

    /** The content for our 200 to a BYE. */
    SipContent byeReply(SipContent bye);

    /** The content for the 487 to an INVITE that the peer has given up. */
    default SipContent cancelReply(SipContent usual) {
      return usual;
    }

    void ended(SessionEnd end);

    /** The peer turns out to have left the call while no process ran. */
    void endedInGap(String reason);
  }

  static final SipStatus INTERVAL_TOO_SMALL = new SipStatus(422);

  final transient Sessions sessions;
  @Saved final SipPeer peer;
  @Saved final SessionTimer timer;

  /** A later process is challenged anew. */
  final transient @Nullable Credentials credentials;

  @Saved private final String callId;
  @Saved private final String ownTag;
  @Saved final OwnChanges changes;
  @Saved private final PeerChanges peerChanges = new PeerChanges(this);
  @Saved final Infos infos = new Infos(this);
  @Saved final PrivateHeaders privateHeaders;
  private final transient Reservation reservation;
  @Saved private SessionState state = new Inviting();
  private transient @Nullable User user;

  /** Null unless an earlier process began the session. */
  private transient @Nullable Resumption resumption;

  Session(Sessions sessions, SipPeer peer, String callId, String ownTag, boolean ownsCallId) {
    this.sessions = sessions;
    this.peer = peer;
    this.callId = callId;
    this.ownTag = ownTag;
    privateHeaders = new PrivateHeaders(peer.config().operatorId());
    changes = new OwnChanges(this, ownsCallId);
    timer =
        new SessionTimer(
            peer.config().sessionTimer().orElse(Duration.ZERO),
            sessions.scheduler,
            this::changing,
            changes::refresh,
            fault -> lose(SipStatus.REQUEST_TIMEOUT, peer.name() + " " + fault));
    credentials = Credentials.of(peer, sessions.transactions);
    reservation = new Reservation(this, peer.config().preconditions());
  }

  public final String callId() {
    return callId;
  }

  public final SipPeer peer() {
    return peer;
  }

  public final PrivateHeaders privateHeaders() {
    return privateHeaders;
  }

  public final Reservation reservation() {
    return reservation;
  }

  /** Whether it still counts against its peer's limits. */
  public final boolean carriesCall() {
    return user != null;
  }

  /** Whether the first INVITE has had its 2xx, and the dialog has not ended since. */
  public final boolean isAnswered() {
    return state instanceof Confirmed || state instanceof Closing || awaitedAck() != null;
  }

  /** Whether an offer of ours can leave without a wait for the callee to answer. */
  public boolean mayOffer() {
    return isAnswered();
  }

  /** Settles on a usable stream of the offer in the peer's INVITE, while none has been told. */
  public Optional<Media> chooseStream(Predicate<Media> usable) {
    return Optional.empty();
  }

  /** Where the user replies to the peer's offers. */
  public final PeerChanges peerChanges() {
    return peerChanges;
  }

  /** The last exchange of offer and answer that was completed. There must be a dialog. */
  public final Optional<Stable> agreement() {
    return dialog().negotiator().agreement();
  }

  /** Whether the peer owes the answer to an offer in a response of ours. */
  public final boolean isAnswerDue() {
    return dialog().negotiator().state() instanceof OfferSent sent && sent.in() != Carrier.REQUEST;
  }

  /** Sends a re-INVITE or an early UPDATE, as soon as the session is free for one. */
  public final void renegotiate() {
    changes.offer();
  }

  /**
   * Takes a sign that the last process had an exchange of offer and answer that it did not save.
   * True, once, if that can be so. Our first description then has a version beyond any of its.
   */
  public final boolean missedAnExchange() {
    return resumption != null && resumption.missedAnExchange();
  }

  /** Sends an INFO, as soon as there is a dialog. */
  public final void inform(SipContent content) {
    changing();
    infos.add(content);
  }

  /** Whether an INFO would leave at once. */
  public final boolean isFreeForInfo() {
    return infos.isIdle() && takesInfo();
  }

  /** Empty unless it is answered. Its deadline lies on that time line. */
  public final Optional<SavedSession> saved(Timeline timeline) {
    return isAnswered()
        ? dialog().negotiator().saved().map(told -> SavedSession.of(this, told, timeline))
        : Optional.empty();
  }

  /** Empty unless a first INVITE is open. */
  public abstract Optional<SavedInvite> savedInvite();

  /** Gives a session that was made from a saved one its user. It sends nothing until activated. */
  public final void adopt(User newUser) {
    begin(newUser);
  }

  /** Starts the timers of an adopted session, and goes on with what was under way. */
  public final void activate(Restart restart, Timeline timeline) {
    if (carriesCall()) {
      changing();
      Objects.requireNonNull(resumption).activate(restart, timeline);
    }
  }

  /** Ends a session that was made from a saved one, in place of adopting it. */
  public final void abandon(SipContent bye) {
    sessions.add(ownTag, this);
    // A process in between may have made the usual leap, and ended the call before it was saved.
    dialog().skip(Resumption.LEAP);
    bye(bye);
  }

  /** Takes a request that bears our tag, other than ACK and CANCEL. */
  public final void request(SipMessage request, ServerTransaction transaction) {
    privateHeaders.answering(request, transaction);
    PeerRequests.take(this, request, transaction);
  }

  /** Takes the ACK of a 2xx. */
  public final void ack(SipMessage ack) {
    AckWait.take(this, ack);
  }

  /** Takes a final response to an INVITE whose transaction is over. */
  public final void lateResponse(SipMessage response) {
    boolean success = response.status().isSuccess();
    if (success && changes.acknowledges(response)) {
      return;
    }
    changing();
    if (resumption != null && dialogOf(response.toTag()) != null) {
      changes.inheritedResponse(response);
    } else if (success) {
      lateFirstSuccess(response);
    }
  }

  /** Takes such a 2xx that is not to a re-INVITE. */
  void lateFirstSuccess(SipMessage response) {}

  /** The sequence number of the first INVITE, if the peer sent it. */
  Optional<Long> peersInvite() {
    return Optional.empty();
  }

  /** The Via branch of that INVITE. */
  Optional<String> peersBranch() {
    return Optional.empty();
  }

  /** Those on which its dialog or its open INVITEs began. */
  public abstract Stream<Flow> flows();

  /** The dialog in which our requests go. */
  abstract Dialog dialog();

  /** Null if the peer has no such dialog with us. */
  abstract @Nullable Dialog dialogOf(String remoteTag);

  /** Whether the peer has yet to get our first offer or answer for sure (RFC 6337 4.3). */
  boolean isDescribing() {
    return false;
  }

  /** Whether an UPDATE with an offer of ours may leave now, before the 200 (RFC 3311 5.1). */
  boolean takesEarlyUpdate() {
    return false;
  }

  boolean takesInfo() {
    return hasDialog();
  }

  /** No INFO is ahead of our 200 any more. */
  void infosHaveLed() {}

  /** A re-INVITE, UPDATE or PRACK has been accepted. */
  void updated(SipMessage request) {}

  /** A BYE has come before the answer. True if it ends the session, and not only one fork. */
  abstract boolean endEarly(SipMessage bye);

  void prack(SipMessage request, ServerTransaction transaction) {
    transaction.respond(SipStatus.NO_SUCH_CALL);
  }

  /** The session is about to leave the table. */
  void forgotten() {}

  final SessionState state() {
    return state;
  }

  /** Takes the state of an answered session, all but its dialog. */
  final void restore(SavedSession saved) {
    Repeater repeater = new Repeater(sessions.scheduler, Repeater.T2);
    state =
        saved
            .unacknowledged()
            .<SessionState>map(ok -> new AwaitingAck(ok.sequence(), ok.response(), repeater))
            .orElseGet(Confirmed::new);
    resumption = new Resumption(this, saved);
    dialog().negotiator().follow(reservation);
  }

  final @Nullable Resumption resumption() {
    return resumption;
  }

  final void changing() {
    if (user != null) {
      user.changing();
    }
  }

  /** Whether the peer may have left the call while no process ran. */
  final boolean isInDoubt() {
    return resumption != null && resumption.probe.isInDoubt();
  }

  final void doubtOver() {
    if (resumption != null) {
      resumption.probe.stop();
    }
  }

  final void enter(Event event, SessionState next) {
    changing();
    SessionState.TABLE.next(state.getClass(), event, next.getClass());
    if (state instanceof ByeHeld held) {
      held.settled().run();
    }
    state = next;
  }

  final String ownTag() {
    return ownTag;
  }

  final void begin(User newUser) {
    if (user == null) {
      sessions.count(this, 1);
    }
    user = newUser;
    sessions.add(ownTag, this);
  }

  /** It must carry a call. */
  final User user() {
    return Objects.requireNonNull(user);
  }

  final MediaUser mediaUser() {
    return user().mediaUser();
  }

  /** Whether the peer knows a dialog in which to take our requests. */
  final boolean hasDialog() {
    return state instanceof Early || state instanceof Accepting || isAnswered();
  }

  /** Whether no INVITE, ACK or offer is open either way. */
  final boolean isQuiet() {
    return isConfirmed()
        && dialog().negotiator().state() instanceof Stable
        && !peerChanges.isTakingUp();
  }

  final boolean isConfirmed() {
    return state instanceof Confirmed;
  }

  /** Sends those of our requests that had to wait, as far as they now can go. */
  final void proceed() {
    changes.proceed();
    infos.proceed();
  }

  final Request send(Dialog in, String method, SipContent content, ClientTransaction.Listener to) {
    Request request = request(in, method, content, to);
    request.send();
    return request;
  }

  final Request request(
      Dialog in, String method, SipContent content, ClientTransaction.Listener to) {
    SipContent whole = Capabilities.namingTimer(content, peer);
    return new Request(in, method, whole, credentials, to, this::changing);
  }

  /** Null unless a 2xx of ours awaits its ACK. */
  final @Nullable AwaitingAck awaitedAck() {
    if (state instanceof ByeHeld held) {
      return held.ack();
    }
    return state instanceof AwaitingAck awaited ? awaited : null;
  }

  /** Ends an answered call, unless that has begun already. */
  final void bye(SipContent content) {
    infos.flush();
    dismissUser();
    if (resumption != null && isAnswered()) {
      resumption.wake(false);
    }
    if (state instanceof AwaitingAck awaited) {
      Runnable settled = dialog().oweBye(ownTag + ".bye", content);
      enter(Event.HANG_UP, new ByeHeld(awaited, content, settled));
    } else if (state instanceof Confirmed) {
      sendBye(Event.HANG_UP, content);
    }
  }

  final void sendBye(Event event, SipContent content) {
    enter(event, new Closing());
    send(dialog(), "BYE", content, new ByeOutcome(this, content));
  }

  /** Gives up the call, because the peer seems to have. */
  void lose(SipStatus as, String reason) {
    User told = user;
    if (told != null && as.equals(SipStatus.NO_SUCH_CALL) && isInDoubt()) {
      dismissUser();
      told.endedInGap(reason);
    } else {
      tellEnd(SessionEnd.fault(as, reason));
    }
    bye(SessionEnd.telling(as));
  }

  /** Takes the user off the session, without telling it. */
  final void dismissUser() {
    changing();
    if (user != null) {
      sessions.count(this, -1);
    }
    user = null;
    doubtOver();
    timer.stop();
    changes.stop();
    // RFC 3261 15.1.2
    peerChanges.refuse(SipStatus.REQUEST_TERMINATED);
  }

  /** Tells the user of the end, if it is still there. */
  final void tellEnd(SessionEnd end) {
    User told = user;
    dismissUser();
    if (told != null) {
      told.ended(end);
    }
  }

  final void forget() {
    if (state instanceof Ended) {
      return;
    }
    AwaitingAck awaited = awaitedAck();
    if (awaited != null) {
      awaited.repeater().stop();
    }
    if (resumption != null) {
      resumption.stop();
    }
    enter(Event.OVER, new Ended());
    sessions.remove(ownTag);
    forgotten();
  }
}
