package org.isupgw.isup.circuit;

import static org.isupgw.isup.MessageType.CFN;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.SAM;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.circuit.Phase.INCOMING;
import static org.isupgw.isup.circuit.Phase.RESERVED;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.RawParameter;
import org.isupgw.isup.circuit.CircuitEvent.OwnRelease;
import org.isupgw.isup.profile.Role;
import org.isupgw.isup.screen.Numbers;
import org.isupgw.isup.screen.Verdict;

/** Does to a circuit what the profile's screens say of a message (163 TR 75.98 §2.9.5). */
final class Screening {
  private Screening() {}

  /** Takes any message for a circuit. An IAM is screened later, once it is to become a call. */
  static void receive(Circuit circuit, IsupMessage message) {
    circuit.changing();
    if (message.type() == CFN) {
      confused(circuit, message);
    } else if (message.type() == IAM) {
      Transitions.receive(circuit, message);
    } else {
      Verdict verdict = judge(circuit, message, any -> role(circuit));
      if (message.type() == REL) {
        release(circuit, verdict);
      } else if (obey(circuit, verdict)) {
        Transitions.receive(circuit, verdict.message());
      }
    }
  }

  /**
   * An IAM as it goes on.
   *
   * @param byRole whether that depends on the role that the routes are likely to give its call
   */
  record Admitted(IsupMessage iam, boolean byRole) {}

  /** Empty if the IAM has been refused, which leaves a record. */
  static Optional<Admitted> admit(Circuit circuit, IsupMessage iam) {
    boolean[] byRole = {false};
    Verdict verdict =
        judge(
            circuit,
            sparingEmergency(circuit, iam),
            best -> {
              Role role = circuit.relation().listener.roleAtBest(circuit.group, best);
              byRole[0] = role.isIntermediate();
              return role;
            });
    if (verdict.action() != Verdict.Action.RELEASE) {
      notifySender(circuit, verdict);
    }
    if (verdict.isAccepted()) {
      return Optional.of(new Admitted(verdict.message(), byRole[0]));
    }
    Release release = releaseFor(circuit, verdict);
    if (verdict.action() == Verdict.Action.RELEASE) {
      CallRelease.sendRelease(circuit, release.rel());
    }
    Relation relation = circuit.relation();
    relation.later(() -> relation.listener.refused(circuit.group, circuit.cic, iam, release));
    return Optional.empty();
  }

  /** An emergency call is not refused for the nature of its number, if the IAM has all of that. */
  private static IsupMessage sparingEmergency(Circuit circuit, IsupMessage iam) {
    Relation.Listener node = circuit.relation().listener;
    return iam.get(CALLED_NUMBER)
        .filter(called -> called.signals().length() <= circuit.profile().maxDigits())
        .flatMap(called -> Numbers.mendCalled(circuit.profile(), called))
        .filter(
            called -> node.mayBeEmergency(circuit.group, iam.with(CALLED_NUMBER, called.withSt())))
        .map(called -> iam.with(CALLED_NUMBER, called))
        .orElse(iam);
  }

  /**
   * Follows the instructions for what the other leg cannot carry; empty if the message ends here.
   */
  static Optional<IsupMessage> passOn(
      Circuit circuit, IsupMessage message, Predicate<RawParameter> carried) {
    Verdict verdict = circuit.group.screens.passed(message, role(circuit), carried);
    // The IAM has seized the circuit by now, and to forget it would leave the call without an end.
    if (message.type() == IAM && verdict.action() == Verdict.Action.DISCARD) {
      end(circuit, verdict);
      return Optional.empty();
    }
    return obey(circuit, verdict) ? Optional.of(verdict.message()) : Optional.empty();
  }

  /** Sends a message of the call. An address that the profile cannot send ends the call. */
  static void send(Circuit circuit, IsupMessage message) {
    boolean address = message.type() == IAM || message.type() == SAM;
    if (!address || !circuit.profile().sends(message.type())) {
      Sending.send(circuit, message);
      return;
    }
    Verdict verdict =
        circuit
            .group
            .screens
            .outgoing(Objects.requireNonNull(circuit.call()).role())
            .screenUnsplit(message);
    if (verdict.isAccepted()) {
      Sending.send(circuit, verdict.message());
    } else {
      circuit.count(Counter.WITHHELD);
      end(circuit, verdict);
    }
  }

  /** To the far exchange, a circuit on which we have sent no IAM has no call. */
  private static Role role(Circuit circuit) {
    IsupCall call = circuit.call();
    return call == null || circuit.phase() == RESERVED ? Role.END : call.role();
  }

  private static Verdict judge(
      Circuit circuit, IsupMessage message, Function<IsupMessage, Role> roles) {
    Verdict verdict = circuit.group.screens.received(message, roles);
    if (!circuit.profile().allows(message.type())) {
      circuit.count(Counter.UNRECOGNISED);
    } else if (!verdict.isAccepted() || !verdict.message().equals(message)) {
      circuit.count(Counter.SCREENED);
    }
    return verdict;
  }

  private static boolean obey(Circuit circuit, Verdict verdict) {
    if (verdict.action() != Verdict.Action.RELEASE) {
      notifySender(circuit, verdict);
    } else if (circuit.call() != null && circuit.phase() != RESERVED) {
      end(circuit, verdict);
    }
    return verdict.isAccepted();
  }

  /** The complaint about a REL goes in its RLC. */
  private static void release(Circuit circuit, Verdict verdict) {
    Optional.ofNullable(circuit.call()).ifPresent(IsupCall::confirm);
    IsupMessage plain = IsupMessage.of(RLC);
    circuit.rlc = verdict.cause().map(cause -> plain.with(CAUSE, cause)).orElse(plain);
    try {
      Transitions.receive(circuit, verdict.message());
    } finally {
      circuit.rlc = plain;
    }
  }

  private static void notifySender(Circuit circuit, Verdict verdict) {
    verdict
        .cause()
        .ifPresent(
            cause -> {
              circuit.count(Counter.CONFUSIONS_SENT);
              circuit.send(IsupMessage.of(CFN).with(CAUSE, cause));
            });
  }

  private static void end(Circuit circuit, Verdict verdict) {
    circuit.take(new OwnRelease(releaseFor(circuit, verdict)));
  }

  private static Release releaseFor(Circuit circuit, Verdict verdict) {
    Cause cause = verdict.cause().orElseGet(() -> circuit.group.cause(CauseValue.PROTOCOL_ERROR));
    return new Release(IsupMessage.of(REL).with(CAUSE, cause), false, verdict.why());
  }

  /**
   * A CFN changes nothing and is never answered, whatever the profile and the phase. It does not go
   * forward before the first backward message (163 TR 75.98 §2.9.5).
   */
  private static void confused(Circuit circuit, IsupMessage cfn) {
    circuit.count(Counter.CONFUSIONS_RECEIVED);
    if (circuit.phase() != INCOMING
        && circuit.profile().allows(CFN)
        && circuit.group.screens.passesConfusion(cfn, role(circuit))) {
      Transitions.receive(circuit, cfn);
      return;
    }
    String cause = cfn.get(CAUSE).map(Cause::toString).orElse("a malformed cause");
    circuit.event(Notice.Kind.CONFUSION, "the far exchange did not understand us: " + cause);
  }
}
