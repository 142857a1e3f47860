package org.isupgw.isup.circuit;

import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.GRA;
import static org.isupgw.isup.MessageType.GRS;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.SAM;
import static org.isupgw.isup.MessageType.SUS;
import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.CONTINUITY;
import static org.isupgw.isup.Parameters.EVENT_INFORMATION;
import static org.isupgw.isup.Parameters.FORWARD_CALL;
import static org.isupgw.isup.Parameters.NATURE_OF_CONNECTION;
import static org.isupgw.isup.Parameters.OPTIONAL_FORWARD_CALL;
import static org.isupgw.isup.Parameters.RANGE_AND_STATUS;
import static org.isupgw.isup.Parameters.SUBSEQUENT_NUMBER;
import static org.isupgw.isup.Parameters.SUPERVISION_TYPE;
import static org.isupgw.isup.Parameters.SUSPEND_RESUME;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;

import java.util.List;
import java.util.stream.IntStream;
import org.isupgw.isup.BackwardCall;
import org.isupgw.isup.BackwardCall.CalledStatus;
import org.isupgw.isup.Category;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Cic;
import org.isupgw.isup.EventInformation;
import org.isupgw.isup.EventInformation.Event;
import org.isupgw.isup.ForwardCall;
import org.isupgw.isup.Initiator;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Location;
import org.isupgw.isup.Medium;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.NatureOfAddress;
import org.isupgw.isup.NatureOfConnection;
import org.isupgw.isup.NatureOfConnection.ContinuityCheck;
import org.isupgw.isup.OptionalForwardCall;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.RangeAndStatus;
import org.isupgw.isup.SupervisionType;

/** Messages for call flows. */
final class Messages {
  private Messages() {}

  static IsupMessage iam() {
    return IsupMessage.of(IAM)
        .with(NATURE_OF_CONNECTION, NatureOfConnection.EMPTY)
        .with(FORWARD_CALL, ForwardCall.EMPTY)
        .with(CALLING_CATEGORY, Category.ORDINARY)
        .with(TRANSMISSION_MEDIUM, Medium.SPEECH)
        .with(CALLED_NUMBER, PartyNumber.of(NatureOfAddress.NATIONAL, "30123456"));
  }

  static IsupMessage testCall() {
    return iam().with(CALLING_CATEGORY, Category.TEST_CALL);
  }

  static IsupMessage sam() {
    return IsupMessage.of(SAM).with(SUBSEQUENT_NUMBER, PartyNumber.subsequent("7"));
  }

  static IsupMessage acm() {
    return IsupMessage.of(ACM).with(BACKWARD_CALL, BackwardCall.EMPTY);
  }

  static IsupMessage ringing() {
    return acm()
        .with(
            BACKWARD_CALL,
            BackwardCall.EMPTY.with(BackwardCall.CALLED_STATUS, CalledStatus.SUBSCRIBER_FREE));
  }

  static IsupMessage cpg(Event event) {
    return IsupMessage.of(CPG).with(EVENT_INFORMATION, EventInformation.of(event));
  }

  static IsupMessage con() {
    return ringing().as(CON);
  }

  static IsupMessage anm() {
    return IsupMessage.of(ANM);
  }

  static IsupMessage susByUser() {
    return sus().with(SUSPEND_RESUME, Initiator.SUBSCRIBER);
  }

  static IsupMessage sus() {
    return IsupMessage.of(SUS).with(SUSPEND_RESUME, Initiator.NETWORK);
  }

  static IsupMessage rel(int cause) {
    return IsupMessage.of(REL).with(CAUSE, Cause.of(new CauseValue(cause), Location.TRANSIT));
  }

  static IsupMessage grs(int range) {
    return IsupMessage.of(GRS).with(RANGE_AND_STATUS, RangeAndStatus.of(range));
  }

  static IsupMessage gra(int range, int... blockedOffsets) {
    return IsupMessage.of(GRA).with(RANGE_AND_STATUS, status(range, blockedOffsets));
  }

  static IsupMessage maintenance(MessageType type, int range, int... offsets) {
    return IsupMessage.of(type)
        .with(SUPERVISION_TYPE, SupervisionType.MAINTENANCE)
        .with(RANGE_AND_STATUS, status(range, offsets));
  }

  static IsupMessage hardware(MessageType type, int range, int... offsets) {
    return maintenance(type, range, offsets)
        .with(SUPERVISION_TYPE, SupervisionType.HARDWARE_FAILURE);
  }

  static List<Cic> cics(int... values) {
    return IntStream.of(values).mapToObj(Cic::new).toList();
  }

  static List<Cic> cicRange(int first, int last) {
    return cics(IntStream.rangeClosed(first, last).toArray());
  }

  private static RangeAndStatus status(int range, int... offsets) {
    return RangeAndStatus.of(range, at -> IntStream.of(offsets).anyMatch(offset -> offset == at));
  }

  static IsupMessage iamWith(ContinuityCheck check) {
    return iam()
        .with(
            NATURE_OF_CONNECTION,
            NatureOfConnection.EMPTY.with(NatureOfConnection.CONTINUITY_CHECK, check));
  }

  static IsupMessage cot(boolean successful) {
    return IsupMessage.of(MessageType.COT).with(CONTINUITY, successful);
  }

  /** An IAM that says an SGM will follow. */
  static IsupMessage firstSegment() {
    return iam()
        .with(
            OPTIONAL_FORWARD_CALL,
            OptionalForwardCall.EMPTY.with(OptionalForwardCall.SEGMENTATION, true));
  }
}
