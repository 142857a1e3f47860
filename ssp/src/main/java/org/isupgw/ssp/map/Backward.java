package org.isupgw.ssp.map;

import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.FAR;
import static org.isupgw.isup.MessageType.FOT;
import static org.isupgw.isup.MessageType.RES;
import static org.isupgw.isup.MessageType.SUS;
import static org.isupgw.isup.Parameters.ACCESS_DELIVERY;
import static org.isupgw.isup.Parameters.CALL_DIVERSION;
import static org.isupgw.isup.Parameters.CALL_HISTORY;
import static org.isupgw.isup.Parameters.CONNECTED_NUMBER;
import static org.isupgw.isup.Parameters.EVENT_INFORMATION;
import static org.isupgw.isup.Parameters.GENERIC_NOTIFICATION;
import static org.isupgw.isup.Parameters.GENERIC_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTION_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTION_NUMBER_RESTRICTION;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM_USED;

import java.util.List;
import org.isupgw.isup.EventInformation;
import org.isupgw.isup.EventInformation.Event;
import org.isupgw.isup.Indicators;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.circuit.BackwardOrder;
import org.isupgw.runtime.Saved;

/**
 * What one caller has been told, over all the legs of its call, and so what it may be told next
 * (ETR 164, table 8 and 9.4.2.1).
 */
public final class Backward {
  /** What a caller that has its answer no longer gets (note 2 of table 8, and table D.1). */
  private static final List<Parameter<?>> ONLY_BEFORE_ANSWER =
      List.of(
          GENERIC_NOTIFICATION,
          CALL_DIVERSION,
          REDIRECTION_NUMBER,
          REDIRECTION_NUMBER_RESTRICTION,
          CONNECTED_NUMBER,
          GENERIC_NUMBER,
          ACCESS_DELIVERY,
          CALL_HISTORY,
          TRANSMISSION_MEDIUM_USED);

  private static final Indicators<EventInformation> PROGRESS = EventInformation.of(Event.PROGRESS);

  @Saved private boolean acmSent;
  @Saved private boolean answerSent;
  @Saved private boolean legAddressComplete;
  @Saved private boolean legAnswered;

  /** An outgoing leg begins. Call it after the early ACM, which is not that leg's. */
  public void newLeg() {
    legAddressComplete = false;
    legAnswered = false;
  }

  /**
   * What is due for an ACM, CPG, CON or ANM, be it the leg's or our own; it is taken as sent. Any
   * other message stays as it is.
   */
  public IsupMessage toCaller(IsupMessage message) {
    if (!isProgressOrAnswer(message)) {
      return message;
    }
    IsupMessage due = due(message);
    boolean answer = message.type() == CON || message.type() == ANM;
    acmSent = true;
    legAddressComplete = true;
    answerSent |= answer;
    legAnswered |= answer;
    return due;
  }

  /** The caller has had an ACM that did not pass here, and is not the present leg's. */
  public void acmSentElsewhere() {
    acmSent = true;
  }

  /** Whether a message from the caller suits the state that the present leg is in. */
  public boolean passesForward(IsupMessage message) {
    return switch (message.type()) {
      case CPG, UNKNOWN -> !acmSent || legAddressComplete;
      case SUS, RES, FAR, FOT -> !answerSent || legAnswered;
      default -> true;
    };
  }

  /** Whether the caller has had an ACM, or a CON in its place. */
  public boolean acmSent() {
    return acmSent;
  }

  public boolean answerSent() {
    return answerSent;
  }

  public boolean legAnswered() {
    return legAnswered;
  }

  static boolean isProgressOrAnswer(IsupMessage message) {
    return switch (message.type()) {
      case ACM, CPG, CON, ANM -> true;
      default -> false;
    };
  }

  private IsupMessage due(IsupMessage message) {
    if (!answerSent) {
      return acmSent ? fitted(BackwardOrder.afterAcm(message), message.type()) : message;
    }
    if (message
        .get(EVENT_INFORMATION)
        .filter(event -> event.get(EventInformation.EVENT).equals(Event.PROGRESS))
        .isPresent()) {
      return message;
    }
    IsupMessage progress = message.as(CPG).with(EVENT_INFORMATION, PROGRESS);
    for (Parameter<?> late : ONLY_BEFORE_ANSWER) {
      progress = progress.without(late);
    }
    return fitted(progress, message.type());
  }

  /** Drops what belongs to the former type and not to the new one. Unknown parameters stay. */
  private static IsupMessage fitted(IsupMessage message, MessageType former) {
    IsupMessage result = message;
    for (Parameter<?> key : former.optional()) {
      if (!message.type().optional().contains(key)) {
        result = result.without(key);
      }
    }
    return result;
  }
}
