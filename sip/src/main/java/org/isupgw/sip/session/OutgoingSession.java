package org.isupgw.sip.session;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Location;
import org.isupgw.mapping.ReleaseMapping;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.trunk.Invitation;
import org.isupgw.runtime.Saved;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.Sdp;
import org.isupgw.sip.session.Forks.Fork;
import org.isupgw.sip.session.SessionState.Cancelling;
import org.isupgw.sip.session.SessionState.Confirmed;
import org.isupgw.sip.session.SessionState.Early;
import org.isupgw.sip.session.SessionState.Event;
import org.isupgw.sip.session.SessionState.Inviting;
import org.isupgw.sip.transaction.ClientTransaction;
import org.isupgw.sip.transaction.SipMessage;
import org.isupgw.sip.trunk.SipPeer;
import org.isupgw.sip.wire.Flow;
import org.jspecify.annotations.Nullable;

/**
 * A session that we begin: we are the UAC of its INVITE. Several INVITEs may be out at once, each
 * with more digits than the last (RFC 3578), and each may fork. The first 2xx wins.
 */
public final class OutgoingSession extends Session {
  /** Also hears how the INVITE fares. */
  public interface Caller extends User, AddressHunt.Ways {
    /** The media before the answer may have changed. It comes before the response that did it. */
    void earlyMedia(EarlyStream now);

    /** Each provisional response but 100, before anything follows from it. */
    void heard(SipContent content);

    /** One of those that is neither a 199 nor only about preconditions. */
    void progress(SipStatus status, SipContent content, boolean audible);

    /** The 2xx, whose media the user has had. */
    void answered(SipContent content);

    /** Every INVITE has failed, this one most tellingly. The caller invites again, or ends. */
    void refused(SessionEnd end);
  }

  private static final int MAX_RETRIES = 6;
  private static final SipStatus EARLY_DIALOG_TERMINATED = new SipStatus(199);
  private static final SipHeaders NOT_SELECTED =
      ReleaseMapping.headers(Cause.of(CauseValue.NON_SELECTED_USER_CLEARING, Location.TRANSIT));

  @Saved private final List<OutgoingInvite> pending = new ArrayList<>(1);

  /** They are saved with their INVITEs, and only so that a later process can end them. */
  final transient Forks forks = new Forks(this);

  final transient AddressHunt hunt = new AddressHunt(this);
  private transient @Nullable Caller caller;

  /** The dialog of the 2xx that won. */
  @Saved private @Nullable Dialog confirmed;

  private transient @Nullable SessionEnd failure;
  private transient long sequence;

  public OutgoingSession(Sessions sessions, SipPeer peer) {
    this(sessions, peer, sessions.transactions.token());
  }

  private OutgoingSession(Sessions sessions, SipPeer peer, String ownTag) {
    super(
        sessions,
        peer,
        sessions.transactions.token() + sessions.transactions.token(),
        ownTag,
        true);
  }

  /** One that was answered in an earlier process. It is to be adopted or abandoned. */
  public OutgoingSession(Sessions sessions, SipPeer peer, SavedSession saved) {
    super(sessions, peer, saved.dialog().callId(), saved.ownTag(), true);
    confirmed = new Dialog(sessions, peer, saved);
    confirmed.carry(privateHeaders);
    restore(saved);
  }

  @Override
  public Optional<SavedInvite> savedInvite() {
    return isInviting() && !pending.isEmpty()
        ? Optional.of(
            new SavedInvite.Sent(
                pending.stream().map(each -> each.saved.with(forks.of(each))).toList()))
        : Optional.empty();
  }

  /** The description for every INVITE of this session. The first stream that is given stays. */
  public Sdp offer(Media ours) {
    return forks.offer(ours);
  }

  /** Sends an INVITE with the {@link #offer}: the first, a mended one, or one with more digits. */
  public void invite(Invitation invitation, Caller listener) {
    if (caller == null) {
      caller = listener;
      begin(listener);
    }
    send(invitation, peer.flow(), 0);
    forksChanged();
  }

  /** Our resources have come, and each fork that waits for them is to know. */
  public void confirmReservation() {
    forks.all().forEach(fork -> fork.confirmation.proceed());
    if (forks.followed().gate() != null) {
      forksChanged();
    }
  }

  /** Ends the session: with BYE, or with CANCEL, which takes only the first of the two. */
  public void end(SipHeaders headers, SipContent bye) {
    if (!isInviting()) {
      bye(bye);
      return;
    }
    enter(Event.HANG_UP, new Cancelling(bye));
    dismissUser();
    pending.forEach(invite -> invite.cancel(headers));
    forgetIfDone();
  }

  @Override
  public Stream<Flow> flows() {
    return confirmed != null
        ? Stream.of(confirmed.firstFlow())
        : pending.stream().map(invite -> invite.flow);
  }

  @Override
  Dialog dialog() {
    return confirmed != null ? confirmed : forks.latest().orElseThrow().dialog;
  }

  @Override
  @Nullable Dialog dialogOf(String remoteTag) {
    if (confirmed != null) {
      return confirmed.remoteTag().equals(remoteTag) ? confirmed : null;
    }
    Fork fork = forks.get(remoteTag);
    return fork == null || fork.ended ? null : fork.dialog;
  }

  /** A callee must not send it (RFC 3261 15). If one does, the other forks ring on. */
  @Override
  boolean endEarly(SipMessage bye) {
    forks.end(Objects.requireNonNull(forks.get(bye.fromTag())));
    if (forks.latest().isPresent()) {
      forksChanged();
      return false;
    }
    SipHeaders reason = ReleaseMapping.echo(bye.headers(), peer.trusted());
    pending.forEach(invite -> invite.cancel(reason));
    return true;
  }

  @Override
  void updated(SipMessage request) {
    Fork fork = forks.get(request.fromTag());
    if (fork != null) {
      authorised(fork, request.headers());
    }
  }

  /** Takes what an UPDATE, or the 2xx to a PRACK or UPDATE, says of early media (RFC 5009 8). */
  void authorised(Fork fork, SipHeaders headers) {
    if (!isRinging(fork)) {
      return;
    }
    boolean wasAudible = forks.followed().audible();
    forks.heard(fork, headers);
    forksChanged();
    EarlyStream now = forks.followed();
    if (!wasAudible && now.audible() && now.gate() != null && carriesCall()) {
      // The exchange is told of in-band information, as if by a response.
      caller().progress(SipStatus.SESSION_PROGRESS, SipContent.EMPTY, true);
    }
  }

  /** A repeated 2xx gets its ACK again; that of a further fork is hung up (RFC 3261 13.2.2.4). */
  @Override
  void lateFirstSuccess(SipMessage response) {
    Fork fork = forks.get(response.toTag());
    if (fork != null && fork.ack != null) {
      fork.ack.run();
    } else if (confirmed != null && (fork != null || !forks.isFull())) {
      hangUp(forks.confirm(response, confirmed.firstFlow(), SipHeaders.NONE));
    }
  }

  /**
   * Nothing in a provisional response ends the call: the 2xx may yet be good, or another fork's.
   */
  void progress(OutgoingInvite invite, SipMessage response) {
    Fork fork = forks.get(response.toTag());
    if (!isInviting() || (fork == null && (forks.isFull() || endsNothing(response)))) {
      return;
    } else if (fork == null) {
      fork = forks.add(Dialog.calling(sessions.transactions, peer, invite.flow, response));
    }
    changing();
    fork.invite = invite;
    fork.dialog.keepContactUser(invite.invitation.contactUser());
    if (fork.ended || !fork.prack(response)) {
      return;
    } else if (carriesCall()) {
      caller().heard(response.content());
    }
    if (response.status().equals(EARLY_DIALOG_TERMINATED)) {
      forks.end(fork);
      forksChanged();
      return;
    }
    boolean progresses = CalleeAnswers.take(fork, response, reservation());
    forks.heard(fork, response.headers());
    forksChanged();
    if (carriesCall() && progresses) {
      caller().progress(response.status(), response.content(), forks.followed().audible());
      proceed();
    }
  }

  void succeeded(OutgoingInvite invite, SipMessage response) {
    pending.remove(invite);
    Dialog dialog = forks.confirm(response, invite.flow, invite.authorization);
    if (confirmed != null) {
      hangUp(dialog);
      return;
    }
    confirmed = dialog;
    dialog.keepContactUser(invite.invitation.contactUser());
    pending.forEach(other -> other.supersede(NOT_SELECTED));
    if (state() instanceof Cancelling cancelling) {
      sendBye(Event.RECEIVE_2XX, cancelling.bye());
      return;
    }
    enter(Event.RECEIVE_2XX, new Confirmed());
    timer.accepted(response.headers());
    CalleeAnswers.takeLast(this, response);
    if (carriesCall()) {
      caller().answered(response.content());
      proceed();
    }
  }

  void refused(OutgoingInvite invite, SipMessage response) {
    SipStatus status = response.status();
    boolean mended =
        mayRetry(invite)
            && (status.equals(INTERVAL_TOO_SMALL)
                ? timer.lengthen(response.headers())
                : credentials != null && credentials.accept(status, response.headers()));
    SessionEnd end =
        new SessionEnd(true, status, response.content(), peer.name() + " answered " + status);
    boolean unavailable = status.equals(SipStatus.SERVICE_UNAVAILABLE);
    if (unavailable) {
      invite.address.unavailable(response.headers());
    }
    if (mended) {
      retry(invite, invite.flow);
    } else if (!unavailable || !forks.isEmpty() || !moves(invite, invite.flow + " answered 503")) {
      over(invite, end);
    }
  }

  void failed(OutgoingInvite invite, SipStatus as, String reason) {
    if (invite.isProceeding() || !moves(invite, reason)) {
      over(invite, SessionEnd.fault(as, peer.name() + ": " + reason));
    }
  }

  boolean isRinging(Fork fork) {
    return isInviting() && fork.dialog.equals(dialogOf(fork.dialog.remoteTag()));
  }

  /** After a fork that has merely gone, the proxy may try another. */
  void giveUp(Fork fork, SipStatus as, String reason) {
    if (isRinging(fork)) {
      forks.end(fork);
      forksChanged();
      if (forks.latest().isEmpty() && !as.equals(SipStatus.NO_SUCH_CALL)) {
        lose(as, reason);
      }
    }
  }

  /** An unreliable 199 of a dialog that we do not have is discarded (RFC 6228 4). */
  private static boolean endsNothing(SipMessage response) {
    return response.status().equals(EARLY_DIALOG_TERMINATED) && !Pracks.isReliable(response);
  }

  /** Whether a response is to an INVITE that was given up for one to another address. */
  public boolean hasLeft(SipMessage response) {
    return hunt.hasLeft(response);
  }

  /** Whether none of the open INVITEs has had a response. */
  boolean isUnheard() {
    return pending.stream().noneMatch(OutgoingInvite::isProceeding);
  }

  /** Gives up all those INVITEs, for that one's silence. Only the one with most digits goes on. */
  void leave(OutgoingInvite silent, String reason) {
    changing();
    silent.missed(reason);
    OutgoingInvite latest =
        Collections.max(pending, Comparator.comparingLong(each -> each.saved.sequence()));
    pending.forEach(OutgoingInvite::leave);
    pending.retainAll(List.of(latest));
    failed(latest, SipStatus.REQUEST_TIMEOUT, reason);
  }

  boolean mayRetry(OutgoingInvite invite) {
    return !invite.isCancelled() && invite.retries < MAX_RETRIES;
  }

  private boolean moves(OutgoingInvite invite, String why) {
    Optional<Flow> next = hunt.after(invite);
    next.ifPresent(to -> caller().moved(why, to));
    next.ifPresent(to -> retry(invite, to));
    return next.isPresent();
  }

  private void retry(OutgoingInvite invite, Flow flow) {
    send(invite.invitation, flow, invite.retries + 1);
    drop(invite);
  }

  private void send(Invitation invitation, Flow flow, int retries) {
    changing();
    pending.add(new OutgoingInvite(this, invitation, flow, ++sequence, retries));
  }

  /** "Address incomplete" says less than any other failure (RFC 3578 3.2). */
  private void over(OutgoingInvite invite, SessionEnd end) {
    boolean incomplete = SipStatus.ADDRESS_INCOMPLETE.equals(end.status());
    SessionEnd best = failure != null && incomplete ? failure : end;
    drop(invite);
    failure = pending.isEmpty() ? null : best;
    if (pending.isEmpty() && confirmed == null) {
      if (carriesCall()) {
        caller().refused(best);
      }
      forgetIfDone();
    }
  }

  private void drop(OutgoingInvite invite) {
    pending.remove(invite);
    forks.endThoseOf(invite);
    // After the last one the user either leaves, which needs no change of media, or invites again.
    if (pending.isEmpty() && isInviting()) {
      enter(Event.FORKS_ENDED, new Inviting());
    } else {
      forksChanged();
    }
  }

  private void forksChanged() {
    if (!isInviting()) {
      return;
    }
    if (forks.latest().filter(fork -> !fork.dialog.remoteTag().isEmpty()).isPresent()) {
      enter(Event.PROGRESS, new Early());
    } else {
      enter(Event.FORKS_ENDED, new Inviting());
    }
    caller().earlyMedia(forks.followed());
  }

  private boolean isInviting() {
    return state() instanceof Inviting || state() instanceof Early;
  }

  Caller caller() {
    return Objects.requireNonNull(caller);
  }

  private void forgetIfDone() {
    if (pending.isEmpty() && !carriesCall()) {
      forget();
    }
  }

  private void hangUp(Dialog unwanted) {
    send(unwanted, "BYE", SipContent.of(NOT_SELECTED), ClientTransaction.Listener.NOBODY);
  }
}
