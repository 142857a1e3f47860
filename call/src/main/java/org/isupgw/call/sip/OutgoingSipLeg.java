package org.isupgw.call.sip;

import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.DUAL_HOMING;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.isupgw.call.Call;
import org.isupgw.call.Ending;
import org.isupgw.call.Leg;
import org.isupgw.call.routing.Redirection;
import org.isupgw.call.sip.StreamState.Ready;
import org.isupgw.config.SipProfile.Trait;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Parameters;
import org.isupgw.isup.service.Detour;
import org.isupgw.isup.service.Onward;
import org.isupgw.mapping.Body;
import org.isupgw.mapping.ChargingVector;
import org.isupgw.mapping.EarlyMedia;
import org.isupgw.mapping.MidCallMapping;
import org.isupgw.mapping.ProgressMapping;
import org.isupgw.mapping.ReleaseMapping;
import org.isupgw.mapping.SetupMapping;
import org.isupgw.mapping.service.LocationNumber;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.trunk.Invitation;
import org.isupgw.mapping.trunk.Refusal;
import org.isupgw.mapping.trunk.SipTrunk;
import org.isupgw.runtime.Saved;
import org.isupgw.runtime.StateTable;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.Sdp;
import org.isupgw.sip.session.EarlyStream;
import org.isupgw.sip.session.OutgoingSession;
import org.isupgw.sip.session.SessionEnd;
import org.isupgw.sip.wire.Flow;
import org.jspecify.annotations.Nullable;

/** A call that we offer to a SIP peer (RFC 3398 8). */
public final class OutgoingSipLeg extends SipLeg<OutgoingSession>
    implements Leg.Outgoing, OutgoingSession.Caller {
  sealed interface State {}

  record Idle() implements State {}

  /** Nothing has been passed back. */
  record Inviting() implements State {}

  /** The peer wants more digits. If none come, this refusal ends the leg. */
  record AwaitingDigits(SessionEnd refusal) implements State {}

  /** An ACM has been passed back. This is all that the latest provisional response has told us. */
  record Proceeding(SipStatus status, boolean earlyMedia, List<IsupMessage> messages)
      implements State {}

  record Answered() implements State {}

  record Released() implements State {}

  enum Event {
    INVITE,
    TOO_FEW_DIGITS,
    PROGRESS,
    ANSWER,
    RELEASE
  }

  static final StateTable<Class<?>, Event> TABLE =
      new StateTable<Class<?>, Event>("OutgoingSipLeg")
          .in(Idle.class, Inviting.class, AwaitingDigits.class)
          .on(Event.INVITE, Inviting.class)
          .in(Inviting.class)
          .on(Event.TOO_FEW_DIGITS, AwaitingDigits.class)
          .in(Inviting.class, Proceeding.class)
          .on(Event.PROGRESS, Proceeding.class)
          .on(Event.ANSWER, Answered.class)
          .in(Idle.class, Inviting.class, AwaitingDigits.class, Proceeding.class, Answered.class)
          .on(Event.RELEASE, Released.class)
          .table();

  @Saved private State state = new Idle();

  private transient @Nullable Leg caller;
  private transient Onward onward = Onward.BY_CAUSE;

  /** The last message other than ACM and CPG that a provisional response has enclosed. */
  private transient @Nullable IsupMessage conveyed;

  public OutgoingSipLeg(Call call, OutgoingSession session, SipTrunk trunk) {
    super(call, session, trunk);
  }

  /** Goes on from a saved leg. */
  public OutgoingSipLeg(Call call, OutgoingSession session, SipTrunk trunk, SavedSipLeg saved) {
    super(call, session, trunk, saved);
    state = new Answered();
  }

  /** A route never joins two peers, so the other side has a media connection and its offer. */
  @Override
  public void start(IsupMessage first, @Nullable Media offer) {
    Media all = Objects.requireNonNull(offer);
    Media ours = codecs().applyTo(all);
    if (ours.firstCodec().isEmpty()) {
      onward = new Onward.Unfit();
      List<String> present = all.codecs().stream().map(Codec::name).toList();
      end(
          CauseValue.BEARER_NOT_IMPLEMENTED,
          "has the codecs " + codecs().names() + ", and the media gateway " + present);
      return;
    }
    media.describe(ours);
    if (!call.path().isProven()) {
      session.reservation().dependOn(call.path()::isProven);
      call.path().then(session::confirmReservation);
    }
    enter(Event.INVITE, new Inviting());
    invite(first);
  }

  @Override
  public void face(Leg other) {
    caller = other;
  }

  @Override
  public void redial(IsupMessage longer) {
    if (!digits(longer).equals(digits(translator.iam()))) {
      enter(Event.INVITE, new Inviting());
      invite(longer);
    } else if (state instanceof AwaitingDigits waiting && !call.dialling().isOpen()) {
      ended(waiting.refusal());
    }
  }

  @Override
  public void send(IsupMessage message) {
    sendMidCall(message);
  }

  @Override
  public void earlyMedia(EarlyStream now) {
    Direction gate = now.gate();
    if (gate != null && !call.path().isProven()) {
      // A callee that does not wait for its preconditions hears nothing of an unchecked circuit.
      gate = gate.and(Direction.RECVONLY);
    }
    call.partnerOf(this).preview(now.stream(), now.audible(), gate);
  }

  /** A response that is repeated, or that says nothing new, gives no further message. */
  @Override
  public void progress(SipStatus status, SipContent content, boolean audible) {
    Optional<IsupMessage> other =
        translator.enclosed(content).filter(MidCallMapping::mayPrecedeAcm);
    if (other.isPresent() && !other.get().equals(conveyed)) {
      conveyed = other.get();
      call.pass(this, other.get());
    }
    if (state instanceof Released
        || (other.isPresent() && status.equals(SipStatus.SESSION_PROGRESS))) {
      return;
    }
    Proceeding now = new Proceeding(status, audible, messages(status, true, audible, content));
    if (!now.equals(state)) {
      List<IsupMessage> toSend =
          state instanceof Proceeding ? now.messages() : messages(status, false, audible, content);
      enter(Event.PROGRESS, now);
      toSend.forEach(message -> call.pass(this, message));
    }
  }

  @Override
  public void answered(SipContent content) {
    heard(content);
    noteStatus(SipStatus.OK);
    boolean acmSent = state instanceof Proceeding;
    enter(Event.ANSWER, new Answered());
    IsupMessage message =
        translator.enclosed(content, ANM, CON).orElseGet(() -> ProgressMapping.answer(acmSent));
    call.pass(this, translator.withHeaders(message, content));
    call.partnerOf(this).ungate();
  }

  @Override
  boolean isAnswered() {
    return state instanceof Answered;
  }

  /** A peer that does not take the ISUP body gets the call as plain SIP (RFC 3372 4.4). */
  @Override
  public void refused(SessionEnd end) {
    heard(end.content());
    if (SipStatus.UNSUPPORTED_MEDIA_TYPE.equals(end.status()) && translator.encloses()) {
      translator.stopEnclosing();
      Optional.ofNullable(caller).ifPresent(leg -> leg.face(this));
      invite(translator.iam());
    } else if (session.reservation().mends(end)) {
      invite(translator.iam());
    } else if (state instanceof Inviting && call.dialling().isOpen() && wantsMoreDigits(end)) {
      enter(Event.TOO_FEW_DIGITS, new AwaitingDigits(end));
    } else if (redirects(end)) {
      noteStatus(Objects.requireNonNull(end.status()));
      Ending ending = translator.ending(end, call.causeTables(this));
      call.redirect(
          this, end.content().headers(), translator.trunk(), ending, this::tellOfForwarding);
    } else if (end.status() != null && offersSecondWay(end)) {
      noteStatus(end.status());
      Ending ending = translator.ending(end, call.causeTables(this));
      boolean again = call.took(Detour.DUAL_HOMING);
      onward = Onward.ofDualHoming(again);
      call.end(this, again ? ending.with(ending.rel().without(DUAL_HOMING)) : ending);
    } else {
      ended(end);
    }
  }

  @Override
  public boolean isEmergency() {
    return call.precedence().isEmergency();
  }

  @Override
  public boolean hasOtherWays() {
    return call.otherWays().mayExist();
  }

  @Override
  public boolean canMoveOn() {
    return call.otherWays().includeUsable();
  }

  @Override
  public void moved(String why, Flow to) {
    call.otherWays().note("next address", name() + ": " + why + "; the call goes to " + to);
  }

  /** 163 TR 75.98 2.8.5. */
  private boolean offersSecondWay(SessionEnd end) {
    return translator
        .enclosed(end.content(), REL)
        .flatMap(rel -> rel.get(DUAL_HOMING))
        .orElse(false);
  }

  @Override
  public Onward onward() {
    return onward;
  }

  private static boolean wantsMoreDigits(SessionEnd end) {
    return SipStatus.ADDRESS_INCOMPLETE.equals(end.status())
        || SipStatus.NOT_FOUND.equals(end.status());
  }

  private static String digits(IsupMessage message) {
    return message.get(Parameters.CALLED_NUMBER).orElseThrow().digits();
  }

  /** A 3xx with a cause is another gateway's REL, such as "number changed", and stays one. */
  private boolean redirects(SessionEnd end) {
    SipStatus status = end.status();
    return status != null && Redirection.isAskedBy(status) && !translator.namesCause(end.content());
  }

  private void tellOfForwarding() {
    messages(SipStatus.FORWARDED, state instanceof Proceeding, false, SipContent.EMPTY)
        .forEach(message -> call.pass(this, message));
  }

  @Override
  public void release(Ending ending) {
    if (session.isAnswered()) {
      // Also where the media of that 200 is what ends the call.
      noteStatus(SipStatus.OK);
    }
    enter(Event.RELEASE, new Released());
    // A CANCEL is hop by hop, and so no place for user-to-user data (RFC 7434).
    session.end(
        translator.headers(ending.rel()).without("User-to-User"),
        translator.content(ending.rel(), null));
  }

  /** Only preconditions keep a callee from ringing before the caller's path is there. */
  private void invite(IsupMessage message) {
    translator.setIam(message);
    if (session.reservation().isOffered()) {
      sendInvite();
    } else {
      call.path().then(this::sendInvite);
    }
  }

  private void sendInvite() {
    if (state instanceof Released) {
      return;
    }
    IsupMessage message = translator.iam();
    SipTrunk trunk = translator.trunk();
    try {
      Invitation invite = SetupMapping.invite(message, trunk);
      SipHeaders headers = invite.content().headers().with(privateHeaders(message, trunk));
      Sdp offer = session.offer(((Ready) media.state()).stream());
      SipContent content =
          Body.of(
              headers.with(session.reservation().requiredBy(offer)),
              offer,
              translator.encloses() ? message : null);
      Invitation sent = invite.at(call.requestUri(invite.requestUri())).with(content);
      noteInvite(sent);
      session.invite(new InviteAdditions(call, caller, session, translator).to(sent), this);
    } catch (Refusal refusal) {
      endFor(refusal);
    }
  }

  private SipHeaders privateHeaders(IsupMessage iam, SipTrunk trunk) {
    SipHeaders headers = EarlyMedia.supported(trunk);
    Optional<ChargingVector> vector = charging.inviting(call.id(), trunk);
    if (vector.isPresent()) {
      session.privateHeaders().carry(vector.get());
      charging.noteId(call);
      headers = headers.with(vector.get().header());
    }
    return has(Trait.LOCATION_NUMBER) ? headers.with(LocationNumber.headers(iam, trunk)) : headers;
  }

  @Override
  public void heard(SipContent response) {
    recordResponse(response);
    if (charging.heard(response.headers())) {
      charging.noteId(call);
      call.checkpoint();
    }
  }

  private void enter(Event event, State next) {
    TABLE.next(state.getClass(), event, next.getClass());
    state = next;
  }

  /** With early media, a Reason header says that an announcement is playing (RFC 6432). */
  private List<IsupMessage> messages(
      SipStatus status, boolean acmSent, boolean earlyMedia, SipContent content) {
    Optional<IsupMessage> enclosed = translator.enclosed(content, ACM, CPG);
    if (enclosed.isPresent()) {
      return List.of(translator.withHeaders(enclosed.get(), content));
    }
    var announced =
        ReleaseMapping.reason(content.headers(), translator.trunk()).filter(cause -> earlyMedia);
    return ProgressMapping.progress(status, acmSent, earlyMedia).stream()
        .map(message -> announced.map(cause -> message.with(CAUSE, cause)).orElse(message))
        .map(message -> translator.withHeaders(message, content))
        .toList();
  }
}
