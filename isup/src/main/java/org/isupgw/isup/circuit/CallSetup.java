package org.isupgw.isup.circuit;

import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.APM;
import static org.isupgw.isup.MessageType.CFN;
import static org.isupgw.isup.MessageType.CHG;
import static org.isupgw.isup.MessageType.CHGE;
import static org.isupgw.isup.MessageType.CHGEA;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.COT;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.CRG;
import static org.isupgw.isup.MessageType.EHZA;
import static org.isupgw.isup.MessageType.FAA;
import static org.isupgw.isup.MessageType.FAC;
import static org.isupgw.isup.MessageType.FAR;
import static org.isupgw.isup.MessageType.FIN;
import static org.isupgw.isup.MessageType.FOT;
import static org.isupgw.isup.MessageType.FRJ;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.IDR;
import static org.isupgw.isup.MessageType.INF;
import static org.isupgw.isup.MessageType.INR;
import static org.isupgw.isup.MessageType.IRS;
import static org.isupgw.isup.MessageType.LOP;
import static org.isupgw.isup.MessageType.NANA;
import static org.isupgw.isup.MessageType.NRM;
import static org.isupgw.isup.MessageType.PAM;
import static org.isupgw.isup.MessageType.PRI;
import static org.isupgw.isup.MessageType.SAM;
import static org.isupgw.isup.MessageType.SDM;
import static org.isupgw.isup.MessageType.UIN;
import static org.isupgw.isup.MessageType.UNKNOWN;
import static org.isupgw.isup.MessageType.USR;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;
import static org.isupgw.isup.circuit.Phase.ADDRESS_COMPLETE;
import static org.isupgw.isup.circuit.Phase.ANSWERED;
import static org.isupgw.isup.circuit.Phase.AWAITING_ACM;
import static org.isupgw.isup.circuit.Phase.AWAITING_ANM;
import static org.isupgw.isup.circuit.Phase.AWAITING_RLC;
import static org.isupgw.isup.circuit.Phase.IDLE;
import static org.isupgw.isup.circuit.Phase.INCOMING;
import static org.isupgw.isup.circuit.Phase.RESERVED;
import static org.isupgw.isup.profile.IsupTimer.T7;

import java.util.EnumSet;
import java.util.Objects;
import java.util.Set;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Medium;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.NatureOfConnection.ContinuityCheck;
import org.isupgw.isup.circuit.CircuitEvent.Seize;

/** From seizure to answer, in both directions (Q.767 D.2.1). */
final class CallSetup {
  /** What follows an IAM before any backward message. */
  static final Set<MessageType> AFTER_IAM = EnumSet.of(SAM, SDM, COT);

  /** What takes more than one circuit. */
  private static final Set<Medium> MULTIRATE =
      Set.of(
          Medium.UNRESTRICTED_2X64K,
          Medium.UNRESTRICTED_384K,
          Medium.UNRESTRICTED_1536K,
          Medium.UNRESTRICTED_1920K);

  /** What changes no phase, and is for the call logic to judge at any time in a call. */
  static final Set<MessageType> IN_CALL =
      EnumSet.of(
          INR, INF, IDR, IRS, FOT, FAC, FAR, FAA, FRJ, USR, NRM, LOP, APM, PRI, PAM, CRG, FIN, UIN,
          CHG, CHGE, CHGEA, EHZA, NANA, CFN, UNKNOWN);

  static final String NO_BEARER = "the circuit's media gateway is not up";

  private CallSetup() {}

  static void declare(Transitions table) {
    table
        .in(IDLE)
        .on(Seize.class, CallSetup::reserve, RESERVED)
        .may(IAM, CallSetup::offer, INCOMING, AWAITING_RLC);
    table.in(RESERVED).on(T7, CallSetup::neverUsed, IDLE);
    table.in(INCOMING).stay(SDM, CallSetup::pass);
    table
        .in(AWAITING_ACM)
        .on(ACM, CallSetup::firstBackward, AWAITING_ANM, AWAITING_RLC)
        .on(CON, CallSetup::firstBackward, ANSWERED, AWAITING_RLC)
        // Out of order, but the callee has answered, and a repeat attempt would ring again.
        .on(ANM, CallSetup::firstBackward, ANSWERED, AWAITING_RLC)
        .on(T7, CallSetup::giveUp, AWAITING_RLC);
    table.in(AWAITING_ANM).on(ANM, CallSetup::pass, ANSWERED).stay(CPG, CallSetup::progress);
    table.in(ADDRESS_COMPLETE, ANSWERED).stay(CPG, CallSetup::pass);
    table
        .in(AWAITING_ACM, AWAITING_ANM, INCOMING, ADDRESS_COMPLETE, ANSWERED)
        .stay(IN_CALL, CallSetup::pass);
  }

  /** T7 sees to it that a user who never sends cannot keep the circuit. */
  private static void reserve(Circuit circuit, Seize seize) {
    circuit.beginCall(false).attach(seize.user());
    circuit.start(T7);
  }

  /** An IAM has come on an idle circuit. */
  static void offer(Circuit circuit, IsupMessage iam) {
    circuit.group.doubts.settled(circuit);
    if (!Blocking.admits(circuit, iam)) {
      return;
    }
    Relation.Shed shed =
        circuit.relation().listener.sheds(circuit.group, circuit.cic, iam).orElse(null);
    if (shed == null) {
      Screening.admit(circuit, iam).ifPresent(screened -> take(circuit, screened));
    } else if (shed.recorded()) {
      refuse(circuit, iam, CauseValue.SWITCHING_EQUIPMENT_CONGESTION, shed.why());
    } else {
      CallRelease.sendRelease(
          circuit, circuit.group.rel(CauseValue.SWITCHING_EQUIPMENT_CONGESTION));
    }
  }

  private static void take(Circuit circuit, Screening.Admitted admitted) {
    IsupMessage iam = admitted.iam();
    if (iam.isMalformed(CALLED_NUMBER)) {
      refuse(circuit, iam, CauseValue.INVALID_NUMBER_FORMAT, "the called number is malformed");
    } else if (!circuit.bearerAvailable() && !mayAwaitBearer(circuit, iam)) {
      refuse(circuit, iam, CauseValue.TEMPORARY_FAILURE, NO_BEARER);
    } else if (iam.get(TRANSMISSION_MEDIUM).filter(MULTIRATE::contains).isPresent()) {
      refuse(circuit, iam, CauseValue.BEARER_NOT_IMPLEMENTED, "multirate calls are not carried");
    } else {
      HopCounter.countOrRefuse(circuit, iam)
          .ifPresent(counted -> accept(circuit, counted, admitted.byRole()));
    }
  }

  /** The loop of a continuity check cannot wait. */
  private static boolean mayAwaitBearer(Circuit circuit, IsupMessage iam) {
    return circuit.bearer() == BearerStatus.AWAITED
        && circuit.relation().listener.isStarting()
        && IncomingCheck.askedBy(iam) != ContinuityCheck.THIS_CIRCUIT;
  }

  private static void accept(Circuit circuit, IsupMessage iam, boolean forTransit) {
    circuit.enter(INCOMING);
    IsupCall call = circuit.beginCall(true);
    call.admittedForTransit = forTransit;
    IncomingCheck.beginIfAsked(circuit, iam);
    call.segmentation.reassemble(iam);
  }

  /** A message is whole: an IAM goes to the listener, and any other to the user. */
  static void deliver(Circuit circuit, IsupCall call, IsupMessage whole) {
    if (whole.type() == IAM) {
      call.setIam(whole);
      circuit.relation().later(() -> handOver(circuit, call, whole));
    } else {
      call.tell(user -> user.received(whole));
    }
  }

  private static void handOver(Circuit circuit, IsupCall call, IsupMessage iam) {
    try {
      call.attach(circuit.relation().listener.incoming(call, iam));
    } catch (RuntimeException fault) {
      call.release(circuit.group.rel(CauseValue.TEMPORARY_FAILURE));
      throw fault;
    }
  }

  static void refuse(Circuit circuit, IsupMessage iam, CauseValue cause, String why) {
    Release release = new Release(circuit.group.rel(cause), false, why);
    CallRelease.sendRelease(circuit, release.rel());
    Relation relation = circuit.relation();
    relation.later(() -> relation.listener.refused(circuit.group, circuit.cic, iam, release));
  }

  private static void firstBackward(Circuit circuit, IsupMessage message) {
    if (Objects.requireNonNull(circuit.call()).check == OutgoingCheck.Stage.COT_OWED) {
      String why = "the far exchange sent " + message.type() + " without waiting for our COT";
      CallRelease.byUs(circuit, CauseValue.PROTOCOL_ERROR, why);
      return;
    }
    if (message.type() == ACM) {
      circuit.enter(AWAITING_ANM);
      AnswerWait.acmReceived(circuit, message);
    } else {
      circuit.enter(ANSWERED);
    }
    pass(circuit, message);
  }

  private static void progress(Circuit circuit, IsupMessage cpg) {
    AnswerWait.cpgReceived(circuit, cpg);
    pass(circuit, cpg);
  }

  /** Gives a message to the user, once it is whole. */
  static void pass(Circuit circuit, IsupMessage message) {
    IsupCall call = Objects.requireNonNull(circuit.call());
    call.confirm();
    call.segmentation.reassemble(message);
  }

  private static void neverUsed(Circuit circuit) {
    CallRelease.tellReleased(circuit, atT7(circuit, "the IAM was not ready within T7"));
  }

  private static void giveUp(Circuit circuit) {
    CallRelease.bothWays(circuit, atT7(circuit, "no ACM within T7"));
  }

  private static Release atT7(Circuit circuit, String why) {
    return circuit.group.refusal(Objects.requireNonNull(circuit.call()).timeoutCause(), why);
  }
}
