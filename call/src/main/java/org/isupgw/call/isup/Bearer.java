package org.isupgw.call.isup;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.isupgw.call.Ending;
import org.isupgw.call.MediaParty;
import org.isupgw.call.isup.BearerState.Agreed;
import org.isupgw.call.isup.BearerState.Answering;
import org.isupgw.call.isup.BearerState.Closed;
import org.isupgw.call.isup.BearerState.Event;
import org.isupgw.call.isup.BearerState.FaxOffered;
import org.isupgw.call.isup.BearerState.Offered;
import org.isupgw.call.isup.BearerState.Opening;
import org.isupgw.call.isup.BearerState.PreparingFax;
import org.isupgw.call.isup.BearerState.Reoffered;
import org.isupgw.call.isup.BearerState.Terms;
import org.isupgw.call.isup.BearerState.Unopened;
import org.isupgw.call.isup.BearerState.Widening;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Medium;
import org.isupgw.mapping.Bearers;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaSettings;
import org.isupgw.media.Statistics;
import org.isupgw.runtime.Saved;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.CodecList;
import org.isupgw.sdp.Direction;
import org.isupgw.sdp.Key;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.OfferAnswer;
import org.jspecify.annotations.Nullable;

/** One connection of a media gateway, steered by offer and answer. */
final class Bearer implements MediaParty, MediaConnection.Listener {
  /** The leg or the resource. */
  interface Owner {
    MediaParty partner();

    /** What is saved of the bearer may change. */
    default void changing() {}

    /**
     * The connection is ready, with the answer to the offer that it was opened for or an offer of
     * ours.
     */
    void bearerOpened(Media local);

    void bearerFailed(Ending ending);
  }

  private final transient MediaEnd end;
  private final transient Owner owner;
  @Saved private Line line;
  @Saved private BearerState state = new Unopened();
  @Saved private @Nullable Reconciler connection;
  private transient @Nullable BearerResource resource;

  /** Where the gateway receives, as the partner has been told. */
  @Saved private @Nullable Media own;

  /** Our first offer, which every callee of a rerouted call gets alike. */
  private transient @Nullable Media firstOffer;

  /** The ways that the callee's network has opened until its answer, in place of the line's. */
  private transient @Nullable Direction gate;

  /** Whether the connection is an adopted one that its gateway has yet to find. */
  private transient boolean unconfirmed;

  Bearer(MediaEnd end, Medium medium, boolean echoControl, Direction backward, Owner owner) {
    this.end = end;
    this.owner = owner;
    line = Line.of(medium, end.gateway().codecs(), echoControl, backward);
  }

  /** Takes over the connection that an earlier process has left on that B-channel. */
  Bearer(Trunk.Termination end, SavedBearer saved, Owner owner) {
    this.end = end;
    this.owner = owner;
    line = saved.line();
    state = saved.state();
    unconfirmed = true;
    own = saved.told().orElse(saved.connection().local());
    MediaSettings wanted = plan();
    connection =
        new Reconciler(
            end.gateway().adopt(end.channel(), saved.connection(), wanted, this), wanted);
  }

  /** Empty until the connection has been made. */
  Optional<SavedBearer> saved() {
    Optional<Media> told =
        Optional.ofNullable(state instanceof Offered && firstOffer != null ? firstOffer : own);
    return Optional.ofNullable(connection)
        .flatMap(Reconciler::saved)
        .map(
            made ->
                new SavedBearer(
                    line, state.settled(), made, told.filter(at -> !at.equals(made.local()))));
  }

  boolean isUnconfirmed() {
    return unconfirmed;
  }

  /** Whether both sides have agreed on a format for sound, and not on a clear channel. */
  boolean agreedOnSound() {
    Terms terms = state.terms();
    return terms != null && !MediaPlan.isClearChannel(terms.codecs());
  }

  /** Makes the connection, or begins anew on it, for a partner with that offer or with none. */
  void open(@Nullable Media offered) {
    line = line.keepingTo(owner.partner().codecs());
    begin(offered);
  }

  /** The same for a callee to come. One that has no codec of ours fails by itself. */
  void openFor(CodecList codecs) {
    line = line.keepingTo(line.keepingTo(codecs).hasCodec() ? codecs : CodecList.ANY);
    begin(null);
  }

  private void begin(@Nullable Media offered) {
    Media offer = offered == null ? null : usableInPlaceOf(offered);
    Terms terms = offer == null ? null : rules().answerTo(offer).orElse(null);
    if (!line.hasCodec()) {
      fail(CauseValue.BEARER_NOT_IMPLEMENTED, rules().lack());
    } else if (offer != null && (terms == null || !reaches(offer))) {
      cannotUse(offer);
    } else {
      ask(Event.OPEN, new Opening(terms));
    }
  }

  /** The other side has gone, and another may come. */
  void detach() {
    gate = null;
    if (takes(Event.PREVIEW)) {
      enter(Event.PREVIEW, Offered.ALONE);
    }
  }

  /** Plays and hears what this resource wants now; null for none. */
  void serve(@Nullable BearerResource next) {
    owner.changing();
    resource = next;
    reconcile();
  }

  /** The callee is being rung. */
  void alerted() {
    if (state instanceof Offered offered) {
      enter(Event.ALERTING, new Offered(offered.terms(), offered.audible(), true));
    }
  }

  boolean playsRingingTone() {
    return MediaPlan.tone(line, state) != null;
  }

  /** Changes from a clear channel to a codec of the offer, if it has one, and gives the answer. */
  Optional<Media> fallBack(Media offered) {
    Media offer = usableInPlaceOf(offered);
    Media local = own;
    Optional<Terms> sound =
        rules().answerTo(offer.withCodecs(Bearers.codecsFor(Medium.SPEECH, offer.codecs())));
    if (local == null || !(state instanceof Agreed) || agreedOnSound() || sound.isEmpty()) {
      return Optional.empty();
    }
    enter(Event.ANSWER, new Agreed(sound.get()));
    return Optional.of(BearerRules.answer(local.withCodecs(sound.get().codecs()), sound.get()));
  }

  /** A canceller nearer to the party on this circuit takes over from ours (Q.767 D.2.8). */
  void leaveEchoToFarEnd() {
    line = line.withoutEchoControl();
    reconcile();
  }

  /** Opens both directions. */
  void connectThrough() {
    line = line.withThrough(Direction.SENDRECV);
    if (state instanceof Offered offered) {
      enter(Event.THROUGH, new Offered(offered.terms(), offered.audible(), false));
    } else {
      reconcile();
    }
  }

  /** Says which directions are open before the answer. */
  void setThrough(Direction through) {
    if (through != line.through()) {
      line = line.withThrough(through);
      reconcile();
    }
  }

  /** The same after a suspended set-up, unless an answer has opened both. */
  void resume(Direction through) {
    setThrough(line.through() == Direction.INACTIVE ? through : line.through());
  }

  @Override
  public boolean isOpening() {
    return state instanceof Opening;
  }

  void close(Consumer<Statistics> report) {
    Reconciler open = connection;
    connection = null;
    resource = null;
    enter(Event.CLOSE, new Closed());
    if (open == null) {
      report.accept(Statistics.NONE);
    } else {
      open.close(report);
    }
  }

  @Override
  public void ungate() {
    if (gate != null) {
      gate = null;
      reconcile();
    }
  }

  @Override
  public boolean hearsCaller() {
    return line.through().receives();
  }

  @Override
  public void preview(@Nullable Media stream, boolean audible, @Nullable Direction opened) {
    if (takes(Event.PREVIEW)) {
      Terms early =
          stream == null || !reaches(stream) ? null : rules().answeredBy(stream).orElse(null);
      boolean alerted = state instanceof Offered offered && offered.alerted();
      gate = early == null ? null : opened;
      enter(Event.PREVIEW, new Offered(early, early != null && audible, alerted));
    }
  }

  /**
   * Audio that comes while T.38 is being offered answers an earlier offer, and is what to go back
   * to.
   */
  @Override
  public void describe(Media answer) {
    if (!takes(Event.ANSWER)) {
      return;
    }
    Terms terms = rules().answeredBy(answer).orElse(null);
    if (terms == null || !reaches(answer)) {
      cannotUse(answer);
    } else if (state instanceof Opening) {
      enter(Event.ANSWER, new Opening(terms));
    } else if (state instanceof PreparingFax) {
      enter(Event.ANSWER, new PreparingFax(terms));
    } else if (state instanceof FaxOffered fax && !answer.isT38()) {
      enter(Event.ANSWER, new FaxOffered(fax.offer(), terms));
    } else if (state instanceof Offered) {
      // The connection may have moved meanwhile, when no fork could be told, or for an earlier
      // callee.
      own = firstOffer == null ? own : firstOffer;
      ask(Event.ANSWER, new Agreed(terms));
    } else {
      if (state instanceof FaxOffered fax) {
        own = fax.offer();
      } else if (state instanceof Reoffered reoffered) {
        own = reoffered.offer();
      }
      enter(Event.ANSWER, new Agreed(terms));
    }
  }

  /** One that we cannot use changes nothing. */
  @Override
  public boolean reoffer(Media offer) {
    Optional<Terms> wanted =
        offer.isT38()
            ? Optional.of(rules().fax(offer)).filter(terms -> canFax())
            : rules().answerTo(offer);
    if (wanted.isEmpty() || !reaches(offer)) {
      return false;
    } else if (state instanceof PreparingFax preparing) {
      // The partner has not heard of our offer yet, so its own comes first.
      move(Event.REFUSAL, new Agreed(preparing.terms()));
    } else if (!takes(Event.OFFER)) {
      return false;
    }
    ask(Event.OFFER, new Answering(wanted.get(), state.terms()));
    return true;
  }

  /** Data stays data and a fax a fax. Sound is offered in all its codecs (RFC 3261 14.2). */
  @Override
  public boolean askForOffer(List<Codec> known) {
    if (!(state instanceof Agreed agreed) || !agreedOnSound() || agreed.terms().remote().isT38()) {
      return false;
    }
    List<Codec> sound = Bearers.codecsFor(Medium.SPEECH, line.allowed());
    List<Codec> all = OfferAnswer.widened(agreed.terms().codecs(), sound, known);
    ask(Event.ASKED_FOR_OFFER, new Widening(line.list().applyTo(all), agreed.terms()));
    return true;
  }

  @Override
  public void replied(Optional<Media> answer) {
    if (answer.isPresent()) {
      describe(answer.get());
    } else if (state instanceof FaxOffered || state instanceof Reoffered) {
      goBack();
    }
  }

  @Override
  public void ready(Media local) {
    owner.changing();
    unconfirmed = false;
    Media told = own;
    // A further offer of ours counts only once it is answered, since it may be refused.
    if (state instanceof Opening || state instanceof Answering || state instanceof Agreed) {
      own = local;
    }
    Terms terms = state.wanted();
    if (state instanceof Opening && terms != null && !reaches(terms.remote())) {
      // The gateway's IP version is known now, and the offer may have a stream of that one too.
      begin(terms.remote());
    } else if (terms != null && !(state instanceof Offered) && !reaches(terms.remote())) {
      cannotUse(terms.remote());
    } else if (state instanceof Opening && terms == null) {
      firstOffer = local;
      line = line.numberedAs(local);
      adopt(Offered.ALONE);
      owner.bearerOpened(BearerRules.offer(local, line.allowed()));
    } else if (state instanceof Opening && terms != null) {
      // A format may drop out of the terms, and come back in the answer to a later offer.
      line = line.numberedAsAnswer(local);
      enter(Event.READY, new Agreed(terms));
      owner.bearerOpened(BearerRules.answer(local, terms));
    } else if (state instanceof Answering answering) {
      enter(Event.READY, new Agreed(answering.wanted()));
      owner.partner().replied(Optional.of(BearerRules.answer(local, answering.wanted())));
    } else if (state instanceof Widening widening) {
      Media offer = BearerRules.offer(local, widening.codecs());
      adopt(new Reoffered(offer, widening.terms()));
      owner.partner().replied(Optional.of(offer));
    } else if (state instanceof PreparingFax preparing) {
      enter(Event.READY, new FaxOffered(local, preparing.terms()));
      if (!owner.partner().reoffer(local)) {
        goBack();
      }
    } else if (state instanceof Agreed agreed
        && told != null
        && BearerRules.hasMoved(told, local)) {
      owner.partner().describe(BearerRules.answer(local, agreed.terms()));
    }
  }

  @Override
  public void changeRefused(String reason) {
    if (state instanceof PreparingFax) {
      goBack();
    } else if (state instanceof Answering || state instanceof Widening) {
      // Even if the settings are those that were refused: an earlier change may have gone with
      // them.
      ask(Event.REFUSAL, state.settled());
      owner.partner().replied(Optional.empty());
    } else if (state instanceof Offered offered && offered.terms() != null) {
      // The call does without this early media: the answer may yet be good.
      preview(null, false, null);
    } else {
      failed(reason);
    }
  }

  /** The gateway on the side of the answering fax machine is the one to ask for T.38. */
  @Override
  public void faxDetected() {
    if (state instanceof Agreed agreed && !agreed.terms().faxTried() && canFax()) {
      ask(Event.FAX_TONE, new PreparingFax(agreed.terms().afterFax()));
    }
  }

  @Override
  public void announcementEnded() {
    if (resource != null) {
      resource.listener().announcementEnded();
    }
  }

  @Override
  public void digit(char digit) {
    if (resource != null) {
      resource.heard(digit);
    } else if (line.keysApart()) {
      owner.partner().press(Key.of(digit));
    }
  }

  @Override
  public boolean press(Key key) {
    return (resource != null && resource.takes(key)) || connection == null || connection.press(key);
  }

  @Override
  public void failed(String reason) {
    fail(CauseValue.TEMPORARY_FAILURE, "failed: " + reason);
  }

  private boolean takes(Event event) {
    return BearerState.TABLE.takes(state.getClass(), event);
  }

  private void enter(Event event, BearerState next) {
    move(event, next);
    reconcile();
  }

  /** Enters a state that waits for the gateway's description. */
  private void ask(Event event, BearerState next) {
    move(event, next);
    if (connection == null) {
      MediaSettings first = plan();
      connection = new Reconciler(end.open(first, this), first);
    } else {
      connection.ask(plan());
    }
  }

  /** Enters the state of an offer as the gateway has worded it. */
  private void adopt(BearerState next) {
    move(Event.READY, next);
    Objects.requireNonNull(connection).has(plan());
  }

  private void move(Event event, BearerState next) {
    owner.changing();
    BearerState.TABLE.next(state.getClass(), event, next.getClass());
    state = next;
    line = line.withKeysApart(end.isCircuit() && owner.partner().wantsKeysApart());
  }

  private void goBack() {
    enter(Event.REFUSAL, state.settled());
  }

  private void reconcile() {
    if (connection != null) {
      connection.want(plan());
    }
  }

  private BearerRules rules() {
    return new BearerRules(line, state);
  }

  private MediaSettings plan() {
    return MediaPlan.of(line.gated(gate), state, resource == null ? null : resource.playing());
  }

  private Media usableInPlaceOf(Media offered) {
    return owner
        .partner()
        .chooseStream(stream -> reaches(stream) && rules().answerTo(stream).isPresent())
        .orElse(offered);
  }

  private boolean canFax() {
    return line.through() == Direction.SENDRECV && agreedOnSound() && end.hasT38();
  }

  /** An outside gateway shows its IP version only when it describes a connection. */
  private boolean reaches(Media theirs) {
    Optional<String> address =
        own == null ? end.gateway().rtpAddress() : Optional.of(own.address());
    return address.map(theirs::suits).orElse(true);
  }

  private void cannotUse(Media theirs) {
    String version = theirs.address().contains(":") ? "IPv6" : "IPv4";
    fail(
        CauseValue.BEARER_NOT_IMPLEMENTED,
        reaches(theirs)
            ? rules().mismatch(theirs)
            : "cannot reach the other side's " + version + " address");
  }

  private void fail(CauseValue cause, String what) {
    owner.bearerFailed(Ending.ours(cause, "media gateway " + end.gatewayName() + " " + what));
  }
}
