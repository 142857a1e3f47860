package org.isupgw.isup.circuit;

import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.SGM;
import static org.isupgw.isup.Parameters.ACCESS_TRANSPORT;
import static org.isupgw.isup.Parameters.GENERIC_DIGITS;
import static org.isupgw.isup.Parameters.GENERIC_NOTIFICATION;
import static org.isupgw.isup.Parameters.GENERIC_NUMBER;
import static org.isupgw.isup.Parameters.OPTIONAL_BACKWARD_CALL;
import static org.isupgw.isup.Parameters.OPTIONAL_FORWARD_CALL;
import static org.isupgw.isup.Parameters.USER_TO_USER;
import static org.isupgw.isup.circuit.Phase.ADDRESS_COMPLETE;
import static org.isupgw.isup.circuit.Phase.ANSWERED;
import static org.isupgw.isup.circuit.Phase.AWAITING_ACM;
import static org.isupgw.isup.circuit.Phase.AWAITING_ANM;
import static org.isupgw.isup.circuit.Phase.INCOMING;
import static org.isupgw.isup.profile.IsupTimer.T34;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.isupgw.isup.Field;
import org.isupgw.isup.Indicators;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.OptionalBackwardCall;
import org.isupgw.isup.OptionalForwardCall;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.RawParameter;
import org.isupgw.isup.profile.Role;
import org.isupgw.runtime.Saved;
import org.isupgw.runtime.Timeline;
import org.isupgw.runtime.Timer;
import org.jspecify.annotations.Nullable;

/**
 * Simple segmentation (163 TR 75.98 §2.1.12). A first segment acts on the circuit at once; only its
 * way to the user waits for the SGM.
 */
final class Segmentation {
  private static final Set<MessageType> SEGMENTED = EnumSet.of(IAM, ACM, CPG, CON, ANM);

  /** What an SGM can carry, in the order in which it is moved there. */
  private static final List<Parameter<?>> MOVABLE =
      List.of(USER_TO_USER, ACCESS_TRANSPORT, GENERIC_DIGITS, GENERIC_NOTIFICATION, GENERIC_NUMBER);

  private final transient Circuit circuit;
  private final transient IsupCall call;

  /** It outlasts the phase that the first segment ends, so it is not among the circuit's. */
  @Saved private final Timer t34;

  @Saved private @Nullable IsupMessage firstSegment;

  Segmentation(Circuit circuit, IsupCall call) {
    this.circuit = circuit;
    this.call = call;
    t34 = circuit.group.newTimer();
  }

  static void declare(Transitions table) {
    table
        .in(AWAITING_ACM, AWAITING_ANM, INCOMING, ADDRESS_COMPLETE, ANSWERED)
        .stay(SGM, (circuit, sgm) -> Objects.requireNonNull(circuit.call()).segmentation.join(sgm));
  }

  /** Sends a message; in two segments if it is too long for one, and the profile has SGM. */
  static void send(Circuit circuit, IsupMessage message) {
    Role role = Objects.requireNonNull(circuit.call()).role();
    IsupMessage first = announcing(message, false);
    List<RawParameter> moved = new ArrayList<>();
    if (SEGMENTED.contains(message.type()) && circuit.profile().allows(SGM)) {
      for (Parameter<?> movable : MOVABLE) {
        if (first.has(movable) && !circuit.group.fits(circuit.cic, first, role)) {
          first.parameters().stream().filter(is(movable)).forEach(moved::add);
          first = announcing(first.without(movable), true);
        }
      }
    }
    circuit.group.send(circuit.cic, first, role);
    if (!moved.isEmpty()) {
      circuit.send(IsupMessage.of(SGM).withParameters(moved));
    }
  }

  /** Delivers a received message: now, or when the segment that it announces has come. */
  void reassemble(IsupMessage message) {
    stopWaiting();
    IsupMessage plain = announcing(message, false);
    if (announces(message) && circuit.profile().allows(SGM)) {
      firstSegment = plain;
      await(circuit.profile().timer(T34));
    } else {
      CallSetup.deliver(circuit, call, plain);
    }
  }

  /** The call goes on without the second segment, at T34 or when anything else happens to it. */
  void stopWaiting() {
    IsupMessage first = firstSegment;
    if (first != null) {
      call.changing();
      discard();
      circuit.count(Counter.LOST_SEGMENTS);
      CallSetup.deliver(circuit, call, first);
    }
  }

  void discard() {
    t34.stop();
    firstSegment = null;
  }

  Optional<IsupMessage> firstSegment() {
    return Optional.ofNullable(firstSegment);
  }

  Optional<Instant> deadline(Timeline timeline) {
    return timeline.deadlineOf(t34);
  }

  void restore(IsupMessage first) {
    firstSegment = first;
  }

  void await(Duration time) {
    t34.start(time, this::stopWaiting);
  }

  private void join(IsupMessage sgm) {
    IsupMessage first = firstSegment;
    if (first == null) {
      Unexpected.discard(circuit, sgm);
      return;
    }
    discard();
    List<RawParameter> all = new ArrayList<>(first.parameters());
    MOVABLE.forEach(movable -> sgm.parameters().stream().filter(is(movable)).forEach(all::add));
    CallSetup.deliver(circuit, call, first.withParameters(all));
  }

  private static Predicate<RawParameter> is(Parameter<?> key) {
    return raw -> raw.code() == key.code();
  }

  private static boolean announces(IsupMessage message) {
    return !announcing(message, false).equals(message);
  }

  private static IsupMessage announcing(IsupMessage message, boolean more) {
    if (!SEGMENTED.contains(message.type())) {
      return message;
    }
    return message.type() == IAM
        ? flagged(
            message,
            OPTIONAL_FORWARD_CALL,
            OptionalForwardCall.EMPTY,
            OptionalForwardCall.SEGMENTATION,
            more)
        : flagged(
            message,
            OPTIONAL_BACKWARD_CALL,
            OptionalBackwardCall.EMPTY,
            OptionalBackwardCall.SEGMENTATION,
            more);
  }

  private static <K> IsupMessage flagged(
      IsupMessage message,
      Parameter<Indicators<K>> key,
      Indicators<K> absent,
      Field<K, Boolean> flag,
      boolean value) {
    Indicators<K> indicators = message.get(key).orElse(absent);
    return indicators.get(flag) == value
        ? message
        : message.with(key, indicators.with(flag, value));
  }
}
