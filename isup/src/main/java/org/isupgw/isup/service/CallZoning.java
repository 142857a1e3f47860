package org.isupgw.isup.service;

import static org.isupgw.isup.MessageType.CHG;
import static org.isupgw.isup.MessageType.CHGE;
import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.CHARGE_BAND;
import static org.isupgw.isup.Parameters.CHARGING_INFORMATION;
import static org.isupgw.isup.Parameters.OPTIONAL_BACKWARD_CALL;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.isupgw.isup.BackwardCall;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.German;
import org.isupgw.isup.German.Charging.Result;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.OptionalBackwardCall;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.circuit.Relation;
import org.isupgw.isup.profile.IsupTimer;
import org.isupgw.isup.profile.PortedForm;
import org.isupgw.isup.profile.ServiceOptions;
import org.isupgw.isup.service.SavedIsupCall.OwnBand;
import org.isupgw.isup.tariff.MissedBands;
import org.isupgw.isup.tariff.Source;
import org.isupgw.runtime.Saved;
import org.isupgw.runtime.Timer;

/**
 * Follows the band table for one call. Each band goes to the caller's exchange (163 TR 75.98
 * 2.1.9.3 and 2.1.9.4), or to our own meter if we are the origin and have zoned the call (2.1.9.2).
 */
final class CallZoning {
  /** The table is asked at least this often, since it can be reloaded and the clock can be set. */
  private static final Duration LONGEST_REST = Duration.ofMinutes(1);

  private static final Duration UNTIL_IN_REACH = Duration.ofSeconds(1);

  /** 3.111. */
  private static final int SEQUENCE_NUMBERS = 128;

  private final transient Charging charging;
  private final transient ServiceCall call;

  /** T_CHGE while a CHGE is out, and otherwise the time until the table is asked again. */
  private final transient Timer timer;

  @Saved private OwnBand own;

  CallZoning(Charging charging, OwnBand own) {
    this.charging = charging;
    this.own = own;
    call = charging.call;
    timer = new Timer(call.trunk.scheduler());
  }

  /** Empty if the table has no band for the called number now. */
  static Optional<CallZoning> of(Charging charging) {
    ServiceCall call = charging.call;
    String number = calledNumber(call);
    return TableBand.of(call, number, call.trunk.wallClock().instant())
        .map(
            band ->
                new CallZoning(charging, new OwnBand(number, band, Optional.empty(), 0, false)));
  }

  /**
   * Whether an ACM or CPG shows that the call has found its callee. Our own ACM at T11 does not,
   * and the call may yet go to an exchange that has a band for it.
   */
  static boolean showsTheCallee(IsupMessage progress) {
    return !progress.has(CAUSE)
        && (progress.type() == MessageType.CPG
            || progress
                .get(BACKWARD_CALL)
                .map(bci -> bci.get(BackwardCall.CALLED_STATUS))
                .equals(Optional.of(BackwardCall.CalledStatus.SUBSCRIBER_FREE))
            || progress
                .get(OPTIONAL_BACKWARD_CALL)
                .map(optional -> optional.get(OptionalBackwardCall.IN_BAND_INFORMATION))
                .orElse(false));
  }

  static boolean refuses(IsupMessage chgea) {
    return chgea
        .get(CHARGING_INFORMATION)
        .filter(given -> given.get(German.Charging.RESULT) == Result.ZONE_NOT_CHANGED)
        .isPresent();
  }

  OwnBand saved() {
    return own;
  }

  boolean isOrdered() {
    return own.ordered().isPresent();
  }

  boolean awaitsAcknowledgement() {
    return own.unacknowledged();
  }

  /** 1.101 and 1.102: CHG is for a call abroad, and CHGE for a national destination. */
  void begin() {
    MessageType first =
        charging.takesFirstBand() ? chosenMessage().orElse(isAbroad() ? CHG : CHGE) : CHGE;
    if (charging.isOwnZone() || (first == CHGE && charging.callerHas(CHGE))) {
      change(own.band());
    } else {
      noteSent(own.band());
      rest();
      charging.toCaller(IsupMessage.of(CHG).with(CHARGE_BAND, own.band()));
    }
  }

  /** Service logic wants that band from now on. It follows a CHGE that is still out. */
  void order(int band) {
    own =
        new OwnBand(
            own.number(), own.band(), Optional.of(band), own.extended(), own.unacknowledged());
    if (!own.unacknowledged()) {
      sendChange();
    }
  }

  /** The CHGEA may have come while no process ran, so a CHGE that is out is sent again. */
  void activate(Duration gap) {
    if (charging.isOwnZone() && call.user.tariffs().hasPrices()) {
      new MissedBands(call.user.tariffs(), own.number(), own.band())
          .applyTo(call.user.meter(), gap, call.trunk.wallClock().instant());
    }
    timer.start(Duration.ZERO, this::look);
  }

  void stop() {
    timer.stop();
    call.trunk.bandChanges().done(this);
  }

  /**
   * False if no CHGE of ours is out. Annex A, "Einführung von CHGE und CHGEA", has the releases.
   */
  boolean takes(IsupMessage chgea) {
    if (!own.unacknowledged()) {
      return false;
    }
    int sequence =
        chgea
            .get(CHARGING_INFORMATION)
            .map(given -> given.get(German.Charging.SEQUENCE))
            .orElse(sequence());
    if ((sequence + 1) % SEQUENCE_NUMBERS == sequence()
        && own.extended() > 1
        && chgea.get(CHARGE_BAND).filter(band -> band != own.band()).isPresent()) {
      // The CHGE before was repeated, and this is its second acknowledgement.
      return true;
    } else if (sequence != sequence()) {
      fail("the CHGEA has sequence number " + sequence + ", and the CHGE had " + sequence());
    } else if (refuses(chgea)) {
      charging.noteRefusal();
      fail("the origin answered charge band " + own.band() + " with \"not changed\"");
    } else {
      settle();
    }
    return true;
  }

  /** Its turn has come. False if it has nothing to send by now. */
  boolean sendChange() {
    Optional<Integer> due = due();
    if (isOver() || !relation().reachable() || (due.isEmpty() && !own.unacknowledged())) {
      look();
      return false;
    }
    call.user.changing();
    if (own.unacknowledged()) {
      sendExtended();
    } else {
      change(due.orElseThrow());
    }
    return true;
  }

  private void look() {
    Optional<Integer> due = due();
    if (isOver()) {
      stop();
    } else if (due.isEmpty() && !own.unacknowledged()) {
      rest();
    } else if (charging.isOwnZone()) {
      call.user.changing();
      change(due.orElseThrow());
    } else if (relation().reachable()) {
      call.trunk.bandChanges().ask(this);
    } else {
      timer.start(UNTIL_IN_REACH, this::look);
    }
  }

  private void rest() {
    Instant now = call.trunk.wallClock().instant();
    Duration rest =
        call.user
            .tariffs()
            .nextChange(own.number(), now)
            .map(next -> Duration.between(now, next))
            .filter(left -> left.compareTo(Duration.ZERO) > 0 && left.compareTo(LONGEST_REST) < 0)
            .orElse(LONGEST_REST);
    timer.start(rest, this::look);
  }

  /** The table's band, if it is another and may be sent. Where it has none, the last one stays. */
  private Optional<Integer> due() {
    if (own.ordered().isPresent()) {
      return own.ordered().filter(band -> band != own.band() && charging.callerHas(CHGE));
    }
    return TableBand.of(call, own.number(), call.trunk.wallClock().instant())
        .filter(band -> band != own.band())
        .filter(band -> charging.isOwnZone() || maySendChanges());
  }

  /** 2.1.9.4 has CHGE only for national destinations. A 3xx can lead to one that sends its own. */
  private boolean maySendChanges() {
    return (chosenMessage().isPresent() || !isAbroad())
        && charging.callerHas(CHGE)
        && !charging.calleeZones();
  }

  private void change(int band) {
    if (charging.isOwnZone()) {
      own = own.with(band, 0, false);
      charging.note(band);
      rest();
      charging.meter(band, Source.TABLE);
    } else {
      noteSent(band);
      own = own.with(band, own.extended() + 1, true);
      sendExtended();
    }
  }

  private void noteSent(int band) {
    call.facts.note("chargeBandsSent", true);
    charging.note(band);
  }

  private void sendExtended() {
    int interruptions = relation().interruptions();
    timer.start(call.profile.timer(IsupTimer.TCHGE), () -> expired(interruptions));
    charging.toCaller(
        IsupMessage.of(CHGE)
            .with(
                CHARGING_INFORMATION,
                German.Charging.EMPTY.with(German.Charging.SEQUENCE, sequence()))
            .with(CHARGE_BAND, own.band()));
  }

  /** Silence on a link that was down proves nothing. */
  private void expired(int interruptionsBefore) {
    if (relation().reachable() && relation().interruptions() == interruptionsBefore) {
      call.user.changing();
      fail("no CHGEA came for charge band " + own.band() + " (T_CHGE)");
    } else {
      call.trunk.bandChanges().done(this);
      look();
    }
  }

  private void fail(String why) {
    if (isOver()) {
      settle();
    } else if (charging.isExempt()) {
      call.trunk
          .maintenance()
          .accept(call.describe() + ": " + why + "; it has priority, and stays");
      settle();
    } else {
      call.clear(call.rel(CauseValue.NORMAL_UNSPECIFIED), why);
    }
  }

  /** A circuit that is held for a trace has no call to charge, and must not be released for one. */
  private boolean isOver() {
    return call.life.state() instanceof ChainState.Held;
  }

  private void settle() {
    own = own.with(own.band(), own.extended(), false);
    stop();
    look();
  }

  /** Of the latest CHGE. 2.211: they count from 0. */
  private int sequence() {
    return (own.extended() - 1) % SEQUENCE_NUMBERS;
  }

  private Optional<MessageType> chosenMessage() {
    return call.profile.get(ServiceOptions.FIRST_BAND_MESSAGE);
  }

  private boolean isAbroad() {
    return own.number().startsWith("+") && !own.number().startsWith("+" + call.trunk.countryCode());
  }

  private Relation relation() {
    return call.trunk.group().relation();
  }

  /** With the digits that came after the call had gone on, and without a routing number. */
  static String calledNumber(ServiceCall call) {
    IsupMessage iam =
        call.isIncoming() && call.life.state() instanceof ChainState.OnCircuit on
            ? on.circuit().iam()
            : call.iam();
    PartyNumber called = iam.get(CALLED_NUMBER).orElse(null);
    if (called == null) {
      return "";
    }
    PortedForm form = call.profile.get(ServiceOptions.PORTED_FORM).orElse(null);
    if (form != null && form.isUsedBy(called) && called.digits().length() > form.length()) {
      String directory = called.digits().substring(form.length());
      called = called.withNature(NatureOfAddress.NATIONAL).withSignals(directory);
    }
    return call.trunk.numbers().apply(called);
  }
}
