package org.isupgw.call.sip;

import static org.isupgw.isup.Parameters.CAUSE;

import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import org.isupgw.call.Call;
import org.isupgw.call.Calls;
import org.isupgw.call.Ending;
import org.isupgw.call.Leg;
import org.isupgw.call.routing.AskedTrunkGroup;
import org.isupgw.call.routing.Precedence;
import org.isupgw.call.sip.StreamState.Ready;
import org.isupgw.config.SipProfile.Trait;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.mapping.AdviceOfCharge;
import org.isupgw.mapping.Body;
import org.isupgw.mapping.EarlyMedia;
import org.isupgw.mapping.Mapped;
import org.isupgw.mapping.MidCallMapping;
import org.isupgw.mapping.ProgressMapping;
import org.isupgw.mapping.ReleaseMapping;
import org.isupgw.mapping.SetupMapping;
import org.isupgw.mapping.service.CallProgress;
import org.isupgw.mapping.service.HopCounter;
import org.isupgw.mapping.service.LocationNumber;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.sip.SipUri;
import org.isupgw.mapping.trunk.Invitation;
import org.isupgw.mapping.trunk.Refusal;
import org.isupgw.mapping.trunk.SipTrunk;
import org.isupgw.runtime.Restart;
import org.isupgw.runtime.Saved;
import org.isupgw.runtime.StateTable;
import org.isupgw.sdp.CodecList;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.Sdp;
import org.isupgw.sip.session.IncomingSession;
import org.isupgw.sip.session.SessionEnd;
import org.jspecify.annotations.Nullable;

/** A call that a SIP peer offers (RFC 3398 7). */
public final class IncomingSipLeg extends SipLeg<IncomingSession> implements Leg.Incoming {
  sealed interface State {}

  /** The caller has had no answer, and nothing to hear. */
  record Proceeding() implements State {}

  /** The INVITE cannot be interworked or has expired, and gets this response. */
  record Refused(Refusal refusal) implements State {}

  /** The caller has been told that there are tones or an announcement. */
  record Audible() implements State {}

  /** What made those has gone. */
  record FallenSilent() implements State {}

  record Answered() implements State {}

  record Released() implements State {}

  enum Event {
    REFUSAL,
    IN_BAND_INFORMATION,
    PARTNER_GONE,
    ANSWER,
    RELEASE
  }

  static final StateTable<Class<?>, Event> TABLE =
      new StateTable<Class<?>, Event>("IncomingSipLeg")
          .in(Proceeding.class, Audible.class, FallenSilent.class)
          .on(Event.REFUSAL, Refused.class)
          .in(Proceeding.class, FallenSilent.class)
          .on(Event.IN_BAND_INFORMATION, Audible.class)
          .in(Audible.class)
          .on(Event.PARTNER_GONE, FallenSilent.class)
          .in(Proceeding.class, Audible.class, FallenSilent.class)
          .on(Event.ANSWER, Answered.class)
          .in(Proceeding.class, Refused.class, Audible.class, FallenSilent.class, Answered.class)
          .on(Event.RELEASE, Released.class)
          .table();

  @Saved private State state = new Proceeding();
  private transient boolean wantsEarlyMediaHeader;
  private transient boolean lookedUp;
  private final transient PreconditionWait preconditions =
      new PreconditionWait(call, session, this::refuse);
  private transient Optional<AskedTrunkGroup> askedTrunkGroup = Optional.empty();

  /** Null unless the peer is set up for it. */
  private transient @Nullable Advice advice;

  private IncomingSipLeg(Call call, IncomingSession session, SipTrunk trunk) {
    super(call, session, trunk);
  }

  /** Goes on from a saved leg. */
  public IncomingSipLeg(Call call, IncomingSession session, SipTrunk trunk, SavedSipLeg saved) {
    super(call, session, trunk, saved);
    state = new Answered();
  }

  /** Begins the call for an INVITE. */
  public static void accept(
      Calls calls, IncomingSession session, SipTrunk trunk, Precedence dialled) {
    IncomingSipLeg leg = calls.begin(call -> new IncomingSipLeg(call, session, trunk));
    leg.call.rank(dialled);
    leg.setUp(session.start(leg));
  }

  @Override
  public void activate(Restart restart) {
    super.activate(restart);
    if (isAnswered()) {
      beginAdvice(false);
      Optional.ofNullable(advice).ifPresent(Advice::resume);
    }
  }

  @Override
  public SipContent byeReply(SipContent bye) {
    return advised(super.byeReply(bye), Advice::inLast);
  }

  @Override
  public SipContent cancelReply(SipContent usual) {
    return advised(usual, Advice::inLast);
  }

  @Override
  public boolean madeUpIam() {
    return !translator.encloses();
  }

  @Override
  public void prepare(CodecList codecs) {
    fallSilent();
    media.newPartner();
    call.prepared(media.theirAudio());
  }

  @Override
  public void calleeGone() {
    fallSilent();
    media.partnerGone(isAnswered());
  }

  @Override
  public boolean isJoined() {
    return media.isJoined();
  }

  @Override
  boolean isAnswered() {
    return state instanceof Answered;
  }

  @Override
  void mediaSettled() {
    preconditions.review();
    call.callerJoined();
  }

  @Override
  void streamReady() {
    if (preconditions.describes(Objects.requireNonNull(ours()))) {
      media.described();
      preconditions.review();
    }
  }

  @Override
  public void send(IsupMessage message) {
    MessageType type = message.type();
    boolean early = takes(Event.ANSWER);
    if (early && type == MessageType.CPG && translator.encloses() && session.hasInfosWaiting()) {
      // A response would overtake them.
      sendMidCall(message);
    } else if (early && (type == MessageType.ACM || type == MessageType.CPG)) {
      progress(message);
    } else if (state instanceof Proceeding
        && translator.encloses()
        && MidCallMapping.mayPrecedeAcm(message)) {
      session.convey(ours(), sdp -> translator.content(message, sdp));
      noteIfDescribed();
    } else if (early && CallProgress.isAnswer(message)) {
      enter(Event.ANSWER, new Answered());
      noteStatus(SipStatus.OK);
      session.answer(ours(), sdp -> advised(translator.content(message, sdp), Advice::inAnswer));
      media.described();
      media.accepted();
    } else {
      sendMidCall(message);
    }
  }

  @Override
  public void ended(SessionEnd end) {
    noteStatus(Objects.requireNonNullElse(end.status(), SipStatus.REQUEST_TERMINATED));
    super.ended(end);
  }

  @Override
  public void release(Ending ending) {
    State was = state;
    enter(Event.RELEASE, new Released());
    media.stop();
    preconditions.stop();
    Sdp why = was instanceof Refused refused ? refused.refusal().description() : null;
    SipContent content = advised(translator.content(ending.rel(), why), Advice::inLast);
    if (was instanceof Refused refused) {
      Refusal refusal = refused.refusal();
      noteStatus(refusal.status());
      session.end(refusal.status(), content.with(refusal.headers()));
      return;
    }
    Mapped<SipStatus> mapped = ReleaseMapping.status(ending.cause(), call.causeTables(this));
    SipStatus status = mapped.value();
    if (noteStatus(status)) {
      call.noteStatusRule(mapped.rule());
      content = content.with(ReleaseMapping.contact(status, ending.cause(), translator.trunk()));
    }
    session.end(status, content);
  }

  @Override
  public boolean isLookedUp() {
    return lookedUp;
  }

  @Override
  public Optional<AskedTrunkGroup> askedTrunkGroup() {
    return askedTrunkGroup;
  }

  private void setUp(Invitation invite) {
    noteInvite(invite);
    recordInvite(invite);
    askedTrunkGroup = AskedTrunkGroup.in(invite.requestUri(), interconnect());
    Optional<IsupMessage> enclosed = translator.enclosed(invite.content(), MessageType.IAM);
    if (enclosed.isEmpty()) {
      translator.stopEnclosing();
    }
    beginAdvice(
        translator.encloses() || AdviceOfCharge.acceptsMultipart(invite.content().headers()));
    SipTrunk trunk = translator.trunk();
    SipHeaders headers = invite.content().headers();
    charging.invited(headers, call.id(), trunk).ifPresent(session.privateHeaders()::carry);
    charging.noteId(call);
    wantsEarlyMediaHeader = EarlyMedia.isWanted(headers, trunk);
    if (wantsEarlyMediaHeader && has(Trait.GATED_EARLY_MEDIA)) {
      session.privateHeaders().repeat(this::authorisation);
    }
    lookedUp =
        trunk.trusted() && SipUri.parse(invite.requestUri()).parameters().containsKey("npdi");
    try {
      session.check(invite);
      if (!call.precedence().isEmergency()) {
        session.onExpiry(invite, this::expired);
      }
      Optional<Sdp> sdp =
          call.precedence().isEmergency()
              ? Body.sdpAmongAnything(invite.content())
              : Body.sdp(invite.content());
      Media offer = sdp.isPresent() ? session.takeOffer(sdp.get()) : null;
      Optional.ofNullable(offer).ifPresent(media::noteTheirs);
      IsupMessage mapped = SetupMapping.iam(invite, offer, enclosed.orElse(null), trunk);
      IsupMessage iam = enclosed.isPresent() ? HopCounter.counted(mapped, enclosed.get()) : mapped;
      iam = has(Trait.LOCATION_NUMBER) ? LocationNumber.accept(headers, iam, trunk) : iam;
      translator.setIam(iam);
      preconditions.begin(invite.content().headers());
      call.setUp(iam);
    } catch (Refusal refused) {
      call.noteNumbers(invite, trunk);
      refuse(refused);
    }
  }

  private void refuse(Refusal refusal) {
    enter(Event.REFUSAL, new Refused(refusal));
    endFor(refusal);
  }

  /** The route may have made it an emergency call, which waits for as long as its caller does. */
  private void expired(Refusal refusal) {
    if (takes(Event.REFUSAL) && !call.precedence().isEmergency()) {
      changing();
      refuse(refusal);
    }
  }

  /**
   * A plain 180 has no SDP, so that the caller's side makes the ringing tone (RFC 3398 7.2.6). With
   * SIP-I the caller is on ISUP, and expects it from the far exchange.
   */
  private void progress(IsupMessage message) {
    if (!translator.encloses() && ProgressMapping.isOnlyNotification(message)) {
      return;
    }
    SipStatus status = ProgressMapping.status(message);
    Media ours = ours();
    boolean inBand =
        translator.encloses()
            || status.equals(SipStatus.SESSION_PROGRESS)
            || CallProgress.hasInBandInformation(message)
            || message.has(CAUSE);
    if (inBand && ours != null && takes(Event.IN_BAND_INFORMATION)) {
      enter(Event.IN_BAND_INFORMATION, new Audible());
    }
    // Toward a peer that gates, the session has it in every message that may.
    SipHeaders authorisation = has(Trait.GATED_EARLY_MEDIA) ? SipHeaders.NONE : authorisation();
    session.progress(
        status,
        ours,
        state instanceof Audible,
        sdp -> advised(translator.content(message, sdp), Advice::inProgress).with(authorisation));
    noteIfDescribed();
  }

  private void noteIfDescribed() {
    if (session.told().isPresent()) {
      media.described();
    }
  }

  private void beginAdvice(boolean takesMultipart) {
    advice =
        session
            .peer()
            .config()
            .adviceOfCharge()
            .map(wanted -> new Advice(call, session, wanted, takesMultipart))
            .orElse(null);
  }

  private SipContent advised(SipContent content, BiFunction<Advice, SipContent, SipContent> add) {
    return advice == null ? content : add.apply(advice, content);
  }

  private SipHeaders authorisation() {
    if (!wantsEarlyMediaHeader || !takes(Event.ANSWER)) {
      return SipHeaders.NONE;
    }
    boolean gated = has(Trait.GATED_EARLY_MEDIA);
    if (state instanceof Audible) {
      return EarlyMedia.header(Direction.of(true, gated && call.partnerOf(this).hearsCaller()));
    }
    // The caller's side then makes its own tones.
    return gated || state instanceof FallenSilent
        ? EarlyMedia.header(Direction.INACTIVE)
        : SipHeaders.NONE;
  }

  /**
   * The stream for a response: the one that the caller knows, or else the partner's if there is
   * one.
   */
  private @Nullable Media ours() {
    return media.state() instanceof Ready ready ? ready.stream() : session.told().orElse(null);
  }

  private void fallSilent() {
    if (takes(Event.PARTNER_GONE)) {
      enter(Event.PARTNER_GONE, new FallenSilent());
    }
  }

  private boolean takes(Event event) {
    return TABLE.takes(state.getClass(), event);
  }

  private void enter(Event event, State next) {
    TABLE.next(state.getClass(), event, next.getClass());
    state = next;
  }
}
