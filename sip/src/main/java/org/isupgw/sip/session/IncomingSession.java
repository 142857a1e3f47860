package org.isupgw.sip.session;

import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.isupgw.config.SipConfig;
import org.isupgw.mapping.ReleaseMapping;
import org.isupgw.mapping.sip.HeaderValue;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.trunk.Invitation;
import org.isupgw.mapping.trunk.Refusal;
import org.isupgw.runtime.Saved;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.Sdp;
import org.isupgw.sip.session.Negotiation.Carrier;
import org.isupgw.sip.session.Negotiation.Idle;
import org.isupgw.sip.session.Negotiation.OfferReceived;
import org.isupgw.sip.session.Negotiation.Stable;
import org.isupgw.sip.session.ReliableResponses.Acknowledged;
import org.isupgw.sip.session.SessionState.Accepting;
import org.isupgw.sip.session.SessionState.Early;
import org.isupgw.sip.session.SessionState.Event;
import org.isupgw.sip.transaction.SavedMessage;
import org.isupgw.sip.transaction.ServerTransaction;
import org.isupgw.sip.transaction.SipMessage;
import org.isupgw.sip.trunk.SipPeer;
import org.isupgw.sip.wire.Flow;
import org.jspecify.annotations.Nullable;

/** A session that a peer began: we are the UAS of its INVITE. */
public final class IncomingSession extends Session {
  @Saved private final long sequence;
  @Saved private final Optional<String> branch;
  private final transient InviteTimers waits = new InviteTimers(sessions.scheduler);
  private transient Runnable unindex = () -> {};
  @Saved private final Dialog dialog;
  private final transient SipHeaders dialogHeaders;
  @Saved private @Nullable Pending invite;

  /** From the first response that is sent reliably; all later ones are too, to keep their order. */
  private transient @Nullable ReliableResponses reliable;

  /** The first INVITE, until its final response. */
  private record Pending(SipMessage request, ServerTransaction transaction, SavedInvite saved) {}

  public IncomingSession(
      Sessions sessions, SipPeer peer, SipMessage request, ServerTransaction transaction) {
    super(sessions, peer, request.callId(), transaction.tag(), false);
    invite =
        new Pending(
            request,
            transaction,
            new SavedInvite.Received(SavedMessage.headOf(request), transaction.tag()));
    sequence = request.sequence();
    branch = Optional.of(request.branch());
    dialog = Dialog.answering(sessions.transactions, peer, request, transaction.tag());
    dialog.negotiator().follow(reservation());
    dialogHeaders =
        SipHeaders.of("Contact", dialog.contact()).with(request.headers().only("Record-Route"));
    if (InviteCheck.requiresPrack(peer)
        || request.headers().lists("Require", Capabilities.RELIABLE)) {
      reliable = new ReliableResponses(sessions, transaction, sequence, this::neverPracked);
    }
    dialog.carry(privateHeaders);
    privateHeaders.answeringInvite(transaction);
    transaction.onCancel(this::cancelled);
  }

  /** One that an earlier process answered. It is to be adopted or abandoned. */
  public IncomingSession(Sessions sessions, SipPeer peer, SavedSession saved) {
    super(sessions, peer, saved.dialog().callId(), saved.ownTag(), false);
    sequence = saved.peersInvite().orElseThrow();
    branch = saved.peersBranch();
    dialog = new Dialog(sessions, peer, saved);
    dialogHeaders = SipHeaders.NONE;
    dialog.carry(privateHeaders);
    restore(saved);
    unindex = sessions.index(saved.dialog(), this);
  }

  /** Gives the session its user, and that the INVITE, which has had its 100 when this returns. */
  public Invitation start(User user) {
    begin(user);
    Pending open = Objects.requireNonNull(invite);
    SipMessage request = open.request();
    // After the 100 the caller stops repeating, so a later process must know of the INVITE.
    changing();
    open.transaction().respond(SipStatus.TRYING);
    sessions.earlierThan(request).ifPresent(IncomingSession::superseded);
    unindex = sessions.index(request, this);
    SipHeaders headers = request.headers();
    return new Invitation(
        request.requestUri(),
        headers.first("From").orElseThrow(),
        headers.first("To").orElseThrow(),
        HeaderValue.number(headers.first("Max-Forwards").orElse(""))
            .orElse(Invitation.MAX_FORWARDS),
        request.content());
  }

  /** Refuses an INVITE that no session can come of. */
  public void check(Invitation invitation) throws Refusal {
    InviteCheck.check(invitation.content().headers(), this);
  }

  /** Names who hears that the INVITE has expired before the user took the call. */
  public void onExpiry(Invitation invitation, Consumer<Refusal> expired) throws Refusal {
    waits.expireBy(invitation.content().headers(), expired);
  }

  /** Takes the offer in the INVITE, and gives the stream that is to be answered. */
  public Media takeOffer(Sdp offer) throws Refusal {
    return dialog.negotiator().receiveOffer(offer).stream();
  }

  @Override
  public Optional<Media> chooseStream(Predicate<Media> usable) {
    return dialog.negotiator().chooseStream(usable);
  }

  /** Our stream as the caller has last been told it, if it has. */
  public Optional<Media> told() {
    return dialog.negotiator().told();
  }

  /** Whether the user has taken the call, even if the 200 has yet to leave. */
  public boolean isAccepted() {
    return state() instanceof Accepting || isAnswered();
  }

  @Override
  public boolean mayOffer() {
    return isAccepted() || (reliable != null && allowsUpdate());
  }

  /**
   * Sends a provisional response.
   *
   * @param ours null while we have no stream
   * @param audible whether the caller has something to hear on it
   * @param content makes the response, with a description if it is to have one
   */
  public void progress(
      SipStatus status,
      @Nullable Media ours,
      boolean audible,
      Function<@Nullable Sdp, SipContent> content) {
    Pending open = invite;
    if (open == null || isAccepted()) {
      return;
    }
    boolean offerless = dialog.negotiator().state() instanceof Idle;
    if (reliable == null && offerless && ours != null && audible && supportsPrack(open.request())) {
      // Only a reliable response can hold an offer (RFC 3262 5).
      reliable = new ReliableResponses(sessions, open.transaction(), sequence, this::neverPracked);
    }
    if (reliable == null) {
      Sdp preview =
          ours != null && audible && !offerless ? dialog.negotiator().sendPreview(ours) : null;
      open.transaction().respond(status, content.apply(preview).with(dialogHeaders));
    } else if (offerless && ours == null) {
      // The first reliable response must hold our offer (RFC 3261 13.2.1).
      return;
    } else {
      Sdp sdp = ours != null && (audible || offerless) ? describe(ours, Carrier.PROVISIONAL) : null;
      // The caller may send UPDATE only once it knows that we allow it (RFC 3311 4).
      SipContent whole = content.apply(sdp).with(dialogHeaders).with(Capabilities.ALLOW);
      reliable.send(status, whole, sdp != null);
    }
    waits.progressed(open.transaction());
    enter(Event.PROGRESS, new Early());
    proceed();
  }

  /** Sends a 183 for the sake of a body that must not be lost, so reliably if the caller can. */
  public void convey(@Nullable Media ours, Function<@Nullable Sdp, SipContent> content) {
    reliably(ours, false, content);
  }

  /** The same with our offer or answer. The content is made for the headers of the INVITE. */
  void describeEarly(Media ours, BiFunction<SipHeaders, @Nullable Sdp, SipContent> content) {
    Optional.ofNullable(invite)
        .ifPresent(
            open -> reliably(ours, true, sdp -> content.apply(open.request().headers(), sdp)));
  }

  private void reliably(
      @Nullable Media ours, boolean describes, Function<@Nullable Sdp, SipContent> content) {
    boolean mayBeReliable = ours != null || !(dialog.negotiator().state() instanceof Idle);
    if (reliable == null && invite != null && mayBeReliable && supportsPrack(invite.request())) {
      reliable =
          new ReliableResponses(sessions, invite.transaction(), sequence, this::neverPracked);
    }
    progress(SipStatus.SESSION_PROGRESS, ours, describes, content);
  }

  /** Whether an INFO has yet to leave. */
  public boolean hasInfosWaiting() {
    return infos.isWaiting();
  }

  /** Sends the 200, after any provisional response or INFO that is still unacknowledged. */
  public void answer(@Nullable Media ours, Function<@Nullable Sdp, SipContent> content) {
    if (invite != null && !isAccepted()) {
      Sdp sdp = ours == null ? null : describe(ours, Carrier.SUCCESS);
      enter(Event.ACCEPT, new Accepting(content.apply(sdp), sdp != null));
      waits.stop();
      infos.markAnswer();
      answerIfDue();
    }
  }

  /** Ends the session: with that failure response before the answer, and with BYE after it. */
  public void end(SipStatus status, SipContent content) {
    if (isAnswered()) {
      bye(content);
    } else {
      dismissUser();
      refuse(status, content);
    }
  }

  @Override
  public Optional<SavedInvite> savedInvite() {
    return Optional.ofNullable(invite).map(Pending::saved);
  }

  @Override
  Optional<Long> peersInvite() {
    return Optional.of(sequence);
  }

  @Override
  Optional<String> peersBranch() {
    return branch;
  }

  long sequence() {
    return sequence;
  }

  @Override
  public Stream<Flow> flows() {
    return Stream.of(dialog.firstFlow());
  }

  @Override
  Dialog dialog() {
    return dialog;
  }

  @Override
  @Nullable Dialog dialogOf(String remoteTag) {
    return dialog.remoteTag().equals(remoteTag) ? dialog : null;
  }

  @Override
  boolean isDescribing() {
    // Our answer in a 200 that waits is not out either.
    return (reliable != null && reliable.isDescribing())
        || (state() instanceof Accepting waiting && waiting.describes());
  }

  /** An INFO overtakes neither a provisional response nor the 200. */
  @Override
  boolean takesInfo() {
    return isAnswered()
        || (hasDialog()
            && (reliable == null || reliable.isSettled())
            && (!isAccepted() || infos.leadAnswer()));
  }

  @Override
  void infosHaveLed() {
    answerIfDue();
  }

  @Override
  boolean takesEarlyUpdate() {
    return state() instanceof Early
        && dialog.negotiator().state() instanceof Stable
        && reliable != null
        && reliable.isSettled()
        && allowsUpdate();
  }

  /** A caller with preconditions must take UPDATE (RFC 3312 11). */
  private boolean allowsUpdate() {
    return dialog.allowsUpdate() || reservation().isOffered();
  }

  @Override
  void lose(SipStatus as, String reason) {
    if (isAnswered()) {
      super.lose(as, reason);
    } else {
      giveUp(new SipStatus(504), reason);
    }
  }

  @Override
  void prack(SipMessage request, ServerTransaction transaction) {
    ReliableResponses responses = reliable;
    Acknowledged what =
        responses == null ? Acknowledged.NOTHING : responses.acknowledgedBy(request);
    if (responses == null || what == Acknowledged.NOTHING) {
      super.prack(request, transaction);
      return;
    }
    if (what == Acknowledged.DESCRIPTION
        && dialog.negotiator().awaitsAnswerTo(Carrier.PROVISIONAL)) {
      transaction.respond(SipStatus.OK);
      Answers.take(this, request.content());
    } else {
      peerChanges().prack(dialog, request, transaction);
    }
    responses.proceed();
    answerIfDue();
    proceed();
  }

  @Override
  boolean endEarly(SipMessage request) {
    SipHeaders reason = ReleaseMapping.echo(request.headers(), peer.trusted());
    SipContent usual = SipContent.of(reason);
    refuse(SipStatus.REQUEST_TERMINATED, carriesCall() ? user().cancelReply(usual) : usual);
    return true;
  }

  @Override
  void forgotten() {
    waits.stop();
    infos.stopLeading();
    unindex.run();
  }

  /** Our offer or answer for a reliable response, of which only the first has one (RFC 3262 5). */
  private @Nullable Sdp describe(Media ours, Carrier in) {
    Negotiator negotiator = dialog.negotiator();
    if (negotiator.state() instanceof Idle) {
      return negotiator.sendOffer(ours, in);
    }
    boolean owed = negotiator.state() instanceof OfferReceived offer && offer.before() == null;
    return owed ? negotiator.sendAnswer(ours) : null;
  }

  private void answerIfDue() {
    Pending open = invite;
    if (open == null
        || !(state() instanceof Accepting accepting)
        || infos.leadAnswer()
        || (reliable != null && !reliable.isSettled())) {
      return;
    }
    SipContent content =
        accepting
            .answer()
            .with(dialogHeaders)
            .with(Capabilities.toward(peer))
            .with(timer.agree(open.request().headers()));
    changing();
    invite = null;
    open.transaction().respond(SipStatus.OK, content);
    AckWait.begin(this, open.transaction(), sequence);
    timer.restart();
    infos.proceed();
  }

  private void cancelled(SipMessage cancel) {
    endEarly(cancel);
    tellEnd(new SessionEnd(true, null, cancel.content(), peer.name() + " sent CANCEL"));
  }

  /** The caller has dialled on, and its new INVITE is a call of its own (RFC 3578 3.5). */
  private void superseded() {
    if (!isAnswered()) {
      giveUp(SipStatus.ADDRESS_INCOMPLETE, peer.name() + " sent a new INVITE for the same call");
    }
  }

  private void neverPracked() {
    giveUp(new SipStatus(504), peer.name() + " sent no PRACK within 32 s");
  }

  private void giveUp(SipStatus status, String reason) {
    refuse(status, SessionEnd.telling(status));
    tellEnd(SessionEnd.fault(status, reason));
  }

  private void refuse(SipStatus status, SipContent content) {
    changing();
    if (reliable != null) {
      reliable.stop();
    }
    if (invite != null) {
      invite.transaction().respond(status, Capabilities.refusing(status, content, peer));
      invite = null;
    }
    forget();
  }

  private boolean supportsPrack(SipMessage request) {
    return peer.config().prack() != SipConfig.Prack.OFF
        && request.headers().lists("Supported", Capabilities.RELIABLE);
  }
}
