package org.isupgw.isup.circuit;

import static org.isupgw.isup.MessageType.BLA;
import static org.isupgw.isup.MessageType.BLO;
import static org.isupgw.isup.MessageType.CGB;
import static org.isupgw.isup.MessageType.CGBA;
import static org.isupgw.isup.MessageType.CGU;
import static org.isupgw.isup.MessageType.CGUA;
import static org.isupgw.isup.MessageType.GRA;
import static org.isupgw.isup.MessageType.GRS;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.RSC;
import static org.isupgw.isup.MessageType.UBA;
import static org.isupgw.isup.MessageType.UBL;
import static org.isupgw.isup.Parameters.RANGE_AND_STATUS;
import static org.isupgw.isup.Parameters.SUPERVISION_TYPE;
import static org.isupgw.isup.profile.IsupTimer.T12;
import static org.isupgw.isup.profile.IsupTimer.T13;
import static org.isupgw.isup.profile.IsupTimer.T14;
import static org.isupgw.isup.profile.IsupTimer.T15;
import static org.isupgw.isup.profile.IsupTimer.T16;
import static org.isupgw.isup.profile.IsupTimer.T17;
import static org.isupgw.isup.profile.IsupTimer.T18;
import static org.isupgw.isup.profile.IsupTimer.T19;
import static org.isupgw.isup.profile.IsupTimer.T20;
import static org.isupgw.isup.profile.IsupTimer.T21;
import static org.isupgw.isup.profile.IsupTimer.T22;
import static org.isupgw.isup.profile.IsupTimer.T23;

import java.util.ArrayList;
import java.util.List;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.RangeAndStatus;
import org.isupgw.isup.profile.IsupTimer;
import org.isupgw.runtime.Timer;
import org.jspecify.annotations.Nullable;

/**
 * A supervision message that is repeated until it is acknowledged: on a short timer at first, and
 * after the long one has raised an alarm, on that (Q.767 D.2.10.3 and D.2.10.4).
 */
final class Request {
  /** Each message with its acknowledgement, and its short and long timer. */
  enum Kind {
    BLOCK(BLO, BLA, T12, T13),
    UNBLOCK(UBL, UBA, T14, T15),
    RESET(RSC, RLC, T16, T17),
    GROUP_BLOCK(CGB, CGBA, T18, T19),
    GROUP_UNBLOCK(CGU, CGUA, T20, T21),
    GROUP_RESET(GRS, GRA, T22, T23);

    private final MessageType type;
    private final MessageType acknowledgement;
    private final IsupTimer shortTimer;
    private final IsupTimer longTimer;

    Kind(MessageType type, MessageType acknowledgement, IsupTimer shortTimer, IsupTimer longTimer) {
      this.type = type;
      this.acknowledgement = acknowledgement;
      this.shortTimer = shortTimer;
      this.longTimer = longTimer;
    }
  }

  private final Kind kind;
  private final @Nullable Block block;
  private final Circuit label;
  private final int range;
  private final List<Circuit> circuits;
  private final Timer shortTimer;
  private final Timer longTimer;
  private boolean alarmed;

  /** A request for circuits in rising order. The block is null for a reset. */
  Request(Kind kind, @Nullable Block block, List<Circuit> circuits) {
    this.kind = kind;
    this.block = block;
    this.circuits = new ArrayList<>(circuits);
    label = circuits.get(0);
    shortTimer = label.group.newTimer();
    longTimer = label.group.newTimer();
    int span = circuits.get(circuits.size() - 1).cic.value() - label.cic.value();
    // A group message has no range 0, so for one circuit it has range 1 and one status bit set.
    range = kind.type.mandatory().contains(RANGE_AND_STATUS) ? Math.max(1, span) : 0;
  }

  void start() {
    repeatSoon();
    longTimer.start(label.profile().timer(kind.longTimer), this::longTimerExpired);
  }

  /** Starts with the alarm raised and only the long timer, as after T5. */
  void startAlarmed(String why) {
    raise(why);
    longTimerExpired();
  }

  /** Sends the message, without regard to the timers. */
  void send() {
    label.send(message());
  }

  boolean isSentOn(Circuit circuit) {
    return circuit.equals(label);
  }

  boolean isAlarmed() {
    return alarmed;
  }

  /** The circuits that it is still about. */
  List<Circuit> circuits() {
    return List.copyOf(circuits);
  }

  /** Whether a message with this label and range (0 if it has none) acknowledges this request. */
  boolean isAnsweredBy(MessageType type, Circuit itsLabel, int itsRange) {
    return type == kind.acknowledgement && itsLabel.equals(label) && itsRange == range;
  }

  /** Leaves a circuit out of further repetitions, and stops with the last. */
  void drop(Circuit circuit) {
    circuits.remove(circuit);
    if (circuits.isEmpty()) {
      stop();
    }
  }

  void stop() {
    shortTimer.stop();
    longTimer.stop();
    label.relation().window.acknowledged(this);
    if (alarmed) {
      alarmed = false;
      label.notice(
          alarm(), Notice.Status.CLEARED, kind.type + " on " + label + " is no longer outstanding");
    }
  }

  private void repeatSoon() {
    if (!label.relation().window.holds(this)) {
      send();
    }
    shortTimer.start(label.profile().timer(kind.shortTimer), this::repeatSoon);
  }

  private void longTimerExpired() {
    shortTimer.stop();
    if (!alarmed) {
      raise(
          "no %s for %s within %s"
              .formatted(kind.acknowledgement, Circuit.name(circuits), kind.longTimer));
    }
    send();
    longTimer.start(label.profile().timer(kind.longTimer), this::longTimerExpired);
  }

  private void raise(String why) {
    alarmed = true;
    label.notice(alarm(), Notice.Status.RAISED, why);
    circuits.forEach(Circuit::changed);
  }

  private IsupMessage message() {
    IsupMessage message = IsupMessage.of(kind.type);
    if (range == 0) {
      return message;
    }
    if (block == null) {
      return message.with(RANGE_AND_STATUS, RangeAndStatus.of(range));
    }
    return message
        .with(SUPERVISION_TYPE, block.type)
        .with(RANGE_AND_STATUS, RangeAndStatus.of(range, at -> circuits.contains(label.plus(at))));
  }

  private Notice.Kind alarm() {
    if (block == null) {
      return Notice.Kind.RESET_UNACKNOWLEDGED;
    }
    return block == Block.MAINTENANCE
        ? Notice.Kind.BLOCKING_UNACKNOWLEDGED
        : Notice.Kind.HARDWARE_BLOCKING_UNACKNOWLEDGED;
  }
}
