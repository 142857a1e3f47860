package org.isupgw.isup.circuit;

import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.EVENT_INFORMATION;
import static org.isupgw.isup.Parameters.OPTIONAL_BACKWARD_CALL;

import java.util.Arrays;
import java.util.List;
import org.isupgw.isup.BackwardCall;
import org.isupgw.isup.BackwardCall.CalledStatus;
import org.isupgw.isup.EventInformation;
import org.isupgw.isup.EventInformation.Event;
import org.isupgw.isup.Indicators;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Octets;
import org.isupgw.isup.OptionalBackwardCall;

/** Makes backward messages fit the order ACM, any CPG, ANM; or CON alone (Q.767 D.2.1.4-7). */
public final class BackwardOrder {
  /** What we say of the called side when the user has not: it lies beyond interworking. */
  private static final Indicators<BackwardCall> INTERWORKED =
      BackwardCall.EMPTY.with(BackwardCall.INTERWORKING, true);

  private BackwardOrder() {}

  /** What to send for an ACM, CPG, CON or ANM when no ACM has been sent. */
  static List<IsupMessage> beforeAcm(IsupMessage message) {
    return switch (message.type()) {
      case ANM -> List.of(subscriberFree(message, CON));
      case CPG -> progressBeforeAcm(message);
      default -> List.of(message);
    };
  }

  /** What to send for an ACM, CPG, CON or ANM when an ACM has been sent. */
  public static IsupMessage afterAcm(IsupMessage message) {
    return switch (message.type()) {
      case CON -> message.as(ANM);
      case ACM -> message.as(CPG).with(EVENT_INFORMATION, EventInformation.of(eventOf(message)));
      default -> message;
    };
  }

  /** An ACM can say "alerting" itself. Any other event follows an ACM that says nothing. */
  private static List<IsupMessage> progressBeforeAcm(IsupMessage cpg) {
    boolean alerting =
        cpg.get(EVENT_INFORMATION)
            .map(information -> information.get(EventInformation.EVENT))
            .orElseThrow(() -> new IllegalArgumentException("a CPG needs its event information"))
            .equals(Event.ALERTING);
    return alerting
        ? List.of(subscriberFree(cpg, ACM))
        : List.of(IsupMessage.of(ACM).with(BACKWARD_CALL, indicators(cpg)), cpg);
  }

  private static IsupMessage subscriberFree(IsupMessage message, MessageType type) {
    return message
        .as(type)
        .with(
            BACKWARD_CALL,
            indicators(message).with(BackwardCall.CALLED_STATUS, CalledStatus.SUBSCRIBER_FREE));
  }

  /** As an option they may have further octets, for which the fixed part has no room. */
  private static Indicators<BackwardCall> indicators(IsupMessage message) {
    return message
        .get(BACKWARD_CALL)
        .map(given -> Arrays.copyOf(BACKWARD_CALL.encode(given).octets().toByteArray(), 2))
        .flatMap(fixed -> BACKWARD_CALL.decode(Octets.copyOf(fixed)))
        .orElse(INTERWORKED);
  }

  private static Event eventOf(IsupMessage acm) {
    if (indicators(acm).get(BackwardCall.CALLED_STATUS) == CalledStatus.SUBSCRIBER_FREE) {
      return Event.ALERTING;
    }
    boolean inBand =
        acm.get(OPTIONAL_BACKWARD_CALL)
            .map(indicators -> indicators.get(OptionalBackwardCall.IN_BAND_INFORMATION))
            .orElse(false);
    return inBand ? Event.IN_BAND_INFORMATION : Event.PROGRESS;
  }
}
