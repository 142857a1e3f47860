package org.isupgw.isup.circuit;

import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.COT;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.RES;
import static org.isupgw.isup.MessageType.SUS;
import static org.isupgw.isup.MessageType.UNKNOWN;
import static org.isupgw.isup.MessageType.USR;
import static org.isupgw.isup.circuit.Phase.ADDRESS_COMPLETE;
import static org.isupgw.isup.circuit.Phase.ANSWERED;
import static org.isupgw.isup.circuit.Phase.AWAITING_ACM;
import static org.isupgw.isup.circuit.Phase.AWAITING_ANM;
import static org.isupgw.isup.circuit.Phase.AWAITING_RLC;
import static org.isupgw.isup.circuit.Phase.INCOMING;
import static org.isupgw.isup.circuit.Phase.RESERVED;
import static org.isupgw.isup.profile.IsupTimer.T7;

import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.circuit.CircuitEvent.SendAnswer;
import org.isupgw.isup.circuit.CircuitEvent.SendIam;
import org.isupgw.isup.circuit.CircuitEvent.SendOther;
import org.isupgw.isup.circuit.CircuitEvent.SendProgress;
import org.isupgw.isup.circuit.CircuitEvent.SendUserData;
import org.isupgw.isup.profile.CallOptions;

/** What the user's messages do to a circuit (Q.767 D.2.1). One that has no place is withheld. */
final class Sending {
  /** What an answered call carries besides {@link CallSetup#IN_CALL}. */
  private static final Set<MessageType> IN_CONVERSATION = EnumSet.of(SUS, RES, CPG);

  private Sending() {}

  /** A message is encoded before the phase changes. If that fails, the phase stays. */
  static void declare(Transitions table) {
    table.in(RESERVED).may(SendIam.class, Sending::iam, AWAITING_ACM);
    table
        .in(INCOMING)
        .may(
            SendProgress.class,
            (circuit, send) -> beforeAcm(circuit, send.message()),
            ADDRESS_COMPLETE)
        .may(SendAnswer.class, (circuit, send) -> beforeAcm(circuit, send.message()), ANSWERED);
    table
        .in(ADDRESS_COMPLETE)
        .stay(SendProgress.class, (circuit, send) -> afterAcm(circuit, send.message()))
        .may(SendAnswer.class, (circuit, send) -> afterAcm(circuit, send.message()), ANSWERED);
    table.in(ANSWERED).may(SendUserData.class, Sending::userData, AWAITING_RLC);
    table
        .in(RESERVED, AWAITING_ACM, AWAITING_ANM, INCOMING, ADDRESS_COMPLETE, ANSWERED)
        .stay(SendOther.class, Sending::other);
  }

  static void send(Circuit circuit, IsupMessage message) {
    if ((message.type() != UNKNOWN && !circuit.profile().allows(message.type()))
        || !Directions.maySend(circuit, message)) {
      circuit.count(Counter.WITHHELD);
      return;
    }
    CircuitEvent event =
        switch (message.type()) {
          case IAM -> new SendIam(message);
          case ACM, CPG -> new SendProgress(message);
          case CON, ANM -> new SendAnswer(message);
          case USR -> new SendUserData(message);
          default -> new SendOther(message);
        };
    boolean hasRow = Transitions.TABLE.takes(circuit.phase(), event.getClass());
    circuit.take(hasRow ? event : new SendOther(message));
  }

  private static void iam(Circuit circuit, SendIam send) {
    IsupCall call = Objects.requireNonNull(circuit.call());
    IsupMessage iam =
        HopCounter.outgoing(circuit.profile(), OutgoingCheck.announce(call, send.message()));
    List<IsupMessage> parts = Addressing.split(iam, circuit.profile().get(CallOptions.IAM_SIGNALS));
    parts.forEach(part -> Segmentation.send(circuit, part));
    call.setIam(iam);
    circuit.enter(AWAITING_ACM);
    circuit.start(T7);
    OutgoingCheck.beginIfWanted(circuit, call);
  }

  private static void beforeAcm(Circuit circuit, IsupMessage message) {
    if (IncomingCheck.isPending(circuit)) {
      circuit.count(Counter.WITHHELD);
    } else {
      BackwardOrder.beforeAcm(message).forEach(next -> backward(circuit, next));
    }
  }

  private static void afterAcm(Circuit circuit, IsupMessage message) {
    backward(circuit, BackwardOrder.afterAcm(message));
  }

  private static void backward(Circuit circuit, IsupMessage message) {
    transmit(circuit, message);
    circuit.enter(message.type() == CON || message.type() == ANM ? ANSWERED : ADDRESS_COMPLETE);
    if (circuit.phase() == ADDRESS_COMPLETE) {
      AnswerWait.progressSent(circuit);
    }
  }

  private static void userData(Circuit circuit, SendUserData send) {
    if (circuit.profile().get(CallOptions.SHEDS_USER_DATA)
        && circuit.group.congestion.isSignallingCongested()) {
      circuit.count(Counter.WITHHELD);
      String why = "user-to-user data came while the signalling network is congested";
      CallRelease.byUs(circuit, CauseValue.RESOURCE_UNAVAILABLE, why);
    } else {
      Segmentation.send(circuit, send.message());
    }
  }

  private static void other(Circuit circuit, SendOther send) {
    MessageType type = send.message().type();
    IsupCall call = Objects.requireNonNull(circuit.call());
    // An exchange that has sent an early ACM may still be running T8.
    if ((circuit.phase() == AWAITING_ACM && CallSetup.AFTER_IAM.contains(type))
        || (type == COT && call.check == OutgoingCheck.Stage.PREVIOUS_OWED)) {
      circuit.send(send.message());
      if (type == COT) {
        call.check = OutgoingCheck.Stage.NONE;
      } else {
        circuit.start(T7);
      }
    } else if (hasPlace(circuit.phase(), type)) {
      transmit(circuit, send.message());
    } else {
      circuit.count(Counter.WITHHELD);
    }
  }

  private static void transmit(Circuit circuit, IsupMessage message) {
    Segmentation.send(circuit, message);
    Objects.requireNonNull(circuit.call()).lastSent.note(message);
  }

  private static boolean hasPlace(Phase phase, MessageType type) {
    return (phase != RESERVED && CallSetup.IN_CALL.contains(type))
        || (phase == AWAITING_ANM && type == CPG)
        || (phase == ANSWERED && IN_CONVERSATION.contains(type));
  }
}
