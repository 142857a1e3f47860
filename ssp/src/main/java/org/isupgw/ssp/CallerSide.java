package org.isupgw.ssp;

import static org.isupgw.isup.Parameters.DISPLAY;
import static org.isupgw.isup.Parameters.USER_TO_USER;

import java.util.Optional;
import org.isupgw.call.Ending;
import org.isupgw.call.SavedControl;
import org.isupgw.call.Steering;
import org.isupgw.call.isup.Fallback;
import org.isupgw.config.InConfig;
import org.isupgw.isup.Cause;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Octets;
import org.isupgw.isup.Parameters;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.profile.InParameters;
import org.isupgw.mapping.service.CallProgress;
import org.isupgw.runtime.Saved;
import org.isupgw.ssp.map.Backward;
import org.isupgw.ssp.map.Hold;
import org.isupgw.ssp.map.Identification;
import org.isupgw.ssp.map.Interactions;
import org.isupgw.ssp.map.Setup;
import org.isupgw.ssp.map.UserToUser;
import org.jspecify.annotations.Nullable;

/** Makes one call of the caller's out of all its legs and resources (ETR 164, 9.4 and 11). */
final class CallerSide {
  /** What the display information element of Q.931 holds at most. */
  private static final int LONGEST_DISPLAY = 80;

  final transient ChargeIndicator chargeIndicator = new ChargeIndicator();
  private final transient Steering steering;
  @Saved private final InConfig.Interactions indicators;
  @Saved private final IsupMessage received;
  @Saved private final Backward backward = new Backward();
  private final transient UserToUser userToUser = new UserToUser();
  private final transient Hold hold = new Hold();
  @Saved private final Identification identification;
  private final transient Fallback fallback;
  private transient @Nullable Interactions interactions;
  private transient @Nullable String display;
  @Saved private boolean restricted;

  CallerSide(Steering steering, InConfig.Interactions indicators, IsupMessage received) {
    this.steering = steering;
    this.indicators = indicators;
    this.received = received;
    identification = new Identification(received);
    fallback = new Fallback(received);
  }

  /** That of an adopted call, whose caller has had its callee's answer. */
  static CallerSide answered(Steering steering, SavedControl.Caller saved) {
    CallerSide side = new CallerSide(steering, saved.indicators(), saved.iam());
    IsupMessage anm = IsupMessage.of(MessageType.ANM);
    side.restricted = saved.restricted();
    saved.chargedParty().ifPresent(side::chargedParty);
    side.fallback.settle();
    // These remember that they have seen the answer.
    var unused = side.interactions().backward(side.backward.toCaller(anm));
    return side;
  }

  SavedControl.Caller saved() {
    return new SavedControl.Caller(indicators, iam(), restricted, identification.chargedParty());
  }

  /** The called number with all digits so far, and with ST if there will be no more. */
  PartyNumber dialled() {
    PartyNumber first = received.get(Parameters.CALLED_NUMBER).orElseThrow();
    if (first.endsWithSt()) {
      return first;
    }
    PartyNumber whole = first.withSignals(first.digits() + steering.laterDigits());
    return steering.hasDiallingEnded() ? whole.withSt() : whole;
  }

  /** The IAM as it came, with that number. */
  IsupMessage iam() {
    return received.with(Parameters.CALLED_NUMBER, dialled());
  }

  /**
   * The callee may change, so the call does without fallback and user-to-user signalling (9.3.2).
   *
   * @return false if it cannot, and has been released
   */
  boolean restrict() {
    Optional<Cause> refusal = restricted ? Optional.empty() : userToUser.refusal(received);
    if (refusal.isPresent()) {
      release(Ending.of(refusal.get(), false, "the IN service allows no user-to-user signalling"));
      return false;
    }
    if (!restricted) {
      restricted = true;
      var unused = userToUser.strip(received);
    }
    return true;
  }

  /** Its own exchange has then stopped T9. */
  boolean isAnswered() {
    return backward.answerSent();
  }

  boolean hasFallenBack() {
    return restricted && fallback.isAllowed();
  }

  /** What an IAM that was made from the caller's becomes for the next exchange. */
  IsupMessage onward(IsupMessage iam) {
    IsupMessage plain = restricted ? userToUser.strip(iam) : iam;
    return withTreatments(hasFallenBack() ? new Fallback(plain).fallenBack() : plain);
  }

  IsupMessage withTreatments(IsupMessage iam) {
    return interactions().onward(iam);
  }

  /** An outgoing leg is about to begin. A hold by the former callee ends with it (9.4.3.1). */
  void newLeg() {
    hold.resumption().ifPresent(steering::toCaller);
    hold.atConnect().ifPresent(steering::toCaller);
    backward.newLeg();
    identification.newLeg();
  }

  /** Sends our own ACM, unless it could say nothing new. */
  void addressComplete(boolean inBand) {
    if (inBand || !backward.acmSent()) {
      steering.closeDialling();
      tell(Setup.earlyAcm(inBand));
    }
  }

  /** The circuit has sent an ACM of its own, which serves as the early one. */
  void addressCompleted() {
    backward.acmSentElsewhere();
  }

  /** The answer of a resource. */
  void answer() {
    tell(interactions().answerOfResource());
  }

  /** Has the next message that can carry a text take this one. */
  void display(String text) {
    display = text.substring(0, Math.min(text.length(), LONGEST_DISPLAY));
  }

  /** A message of the outgoing leg, or of our own. */
  void tell(IsupMessage message) {
    if (message.type() == MessageType.IDR) {
      identification
          .request(message)
          .ifPresentOrElse(steering::toCallee, () -> steering.toCaller(message));
      return;
    }
    if (refusesUserToUser(message, false)) {
      return;
    }
    hold.note(message);
    if (backward.answerSent() && CallProgress.isAlerting(message)) {
      steering.ringBack();
    }
    IsupMessage due = interactions().backward(backward.toCaller(plain(message)));
    due = chargeIndicator.mark(userToUser.report(fallback.report(due, hasFallenBack())));
    steering.toCaller(due.type() == MessageType.ANM ? withDisplay(due) : due);
  }

  void forward(IsupMessage message) {
    if (message.type() == MessageType.IRS) {
      steering.toCallee(identification.response(message));
    } else if (!refusesUserToUser(message, true) && backward.passesForward(message)) {
      steering.toCallee(plain(message));
    }
  }

  void chargedParty(Octets identity) {
    identification.chargedParty(identity);
  }

  void release(Ending ending) {
    steering.release(ending.with(withDisplay(interactions().release(plain(ending.rel())))));
  }

  /** The message without the user data that this call may not have. */
  IsupMessage plain(IsupMessage message) {
    return restricted ? message.without(USER_TO_USER) : message;
  }

  private boolean refusesUserToUser(IsupMessage message, boolean fromCaller) {
    Optional<IsupMessage> reply = restricted ? userToUser.reply(message) : Optional.empty();
    reply.ifPresent(fromCaller ? steering::toCaller : steering::toCallee);
    return reply.isPresent() || (restricted && message.type() == MessageType.USR);
  }

  private IsupMessage withDisplay(IsupMessage message) {
    String text = display;
    display = null;
    return text == null ? message : InParameters.with(message, DISPLAY, text);
  }

  /** Made late, so that it has all digits that came before the ACM (11.5.1). */
  private Interactions interactions() {
    if (interactions == null) {
      interactions = new Interactions(indicators, dialled(), received);
    }
    return interactions;
  }
}
