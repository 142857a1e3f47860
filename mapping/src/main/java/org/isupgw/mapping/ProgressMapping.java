package org.isupgw.mapping;

import static org.isupgw.isup.Parameters.ACCESS_TRANSPORT;
import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.CALL_DIVERSION;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.EVENT_INFORMATION;
import static org.isupgw.isup.Parameters.GENERIC_NOTIFICATION;
import static org.isupgw.isup.Parameters.OPTIONAL_BACKWARD_CALL;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.isupgw.isup.BackwardCall;
import org.isupgw.isup.BackwardCall.CalledStatus;
import org.isupgw.isup.CallDiversion;
import org.isupgw.isup.CallDiversion.NotificationOption;
import org.isupgw.isup.EventInformation;
import org.isupgw.isup.EventInformation.Event;
import org.isupgw.isup.Indicators;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.isup.Notification;
import org.isupgw.isup.OptionalBackwardCall;
import org.isupgw.isup.ProgressIndicator;
import org.isupgw.isup.ProgressIndicator.Description;
import org.isupgw.isup.Q931Element;
import org.isupgw.isup.RedirectionReason;
import org.isupgw.mapping.service.CallWaiting;
import org.isupgw.mapping.service.Diversion;
import org.isupgw.mapping.service.Notifications;
import org.isupgw.mapping.sip.SipStatus;

/** ACM, CPG, CON and ANM to and from 18x and 200 (RFC 3398 7.2.5 to 7.2.9, 8.2.3, 8.2.4). */
public final class ProgressMapping {
  private static final Indicators<BackwardCall> DEFAULT_INDICATORS =
      BackwardCall.EMPTY
          .with(BackwardCall.CHARGE, BackwardCall.Charge.CHARGE)
          .with(BackwardCall.CALLED_CATEGORY, BackwardCall.CalledCategory.ORDINARY)
          .with(BackwardCall.ISUP_ALL_THE_WAY, true);
  private static final Set<Event> FORWARDING =
      Set.of(Event.FORWARDED_ON_BUSY, Event.FORWARDED_ON_NO_REPLY, Event.FORWARDED_UNCONDITIONAL);
  private static final Set<Description> AUDIBLE =
      Set.of(Description.IN_BAND_INFORMATION, Description.NOT_END_TO_END_ISDN);

  private ProgressMapping() {}

  /** The provisional response for an ACM or CPG. */
  public static SipStatus status(IsupMessage message) {
    if (isAlerting(message) || CallWaiting.isWaiting(message)) {
      return SipStatus.RINGING;
    }
    boolean forwarded = isDiverting(message) && !Diversion.isSecret(message);
    return forwarded ? SipStatus.FORWARDED : SipStatus.SESSION_PROGRESS;
  }

  /** Whether an ACM or CPG says that the call is being diverted. */
  public static boolean isDiverting(IsupMessage message) {
    return event(message).filter(FORWARDING::contains).isPresent()
        || message.has(CALL_DIVERSION)
        || message.all(GENERIC_NOTIFICATION).contains(Notification.CALL_IS_DIVERTING);
  }

  /** Whether a CPG tells only of a conference or a transfer, for which plain SIP has no message. */
  public static boolean isOnlyNotification(IsupMessage message) {
    List<Notification> notifications = message.all(GENERIC_NOTIFICATION);
    return event(message).filter(Event.PROGRESS::equals).isPresent()
        && !notifications.isEmpty()
        && notifications.stream().allMatch(Notifications::isOfConferenceOrTransfer)
        && !hasInBandInformation(message)
        && !message.has(CAUSE);
  }

  /** Whether the message is an ANM or a CON. */
  public static boolean isAnswer(IsupMessage message) {
    return message.type() == MessageType.ANM || message.type() == MessageType.CON;
  }

  /** Whether an ACM or CPG says that the callee is being rung. */
  public static boolean isAlerting(IsupMessage message) {
    if (message.type() == MessageType.CPG) {
      return event(message).filter(Event.ALERTING::equals).isPresent();
    }
    return message.type() == MessageType.ACM
        && message
            .get(BACKWARD_CALL)
            .filter(bci -> bci.get(BackwardCall.CALLED_STATUS) == CalledStatus.SUBSCRIBER_FREE)
            .isPresent();
  }

  /** Whether an ACM or CPG says that there is, or may be, something to hear. */
  public static boolean hasInBandInformation(IsupMessage message) {
    return event(message).filter(Event.IN_BAND_INFORMATION::equals).isPresent()
        || message.get(BACKWARD_CALL).map(bci -> bci.get(BackwardCall.INTERWORKING)).orElse(false)
        || message
            .get(OPTIONAL_BACKWARD_CALL)
            .map(obci -> obci.get(OptionalBackwardCall.IN_BAND_INFORMATION))
            .orElse(false)
        || message.get(ACCESS_TRANSPORT).stream()
            .flatMap(transport -> transport.all(Q931Element.PROGRESS).stream())
            .anyMatch(progress -> AUDIBLE.contains(progress.get(ProgressIndicator.DESCRIPTION)));
  }

  /**
   * The messages for a provisional response.
   *
   * @param earlyMedia whether the peer has answered the offer
   */
  public static List<IsupMessage> progress(SipStatus status, boolean acmSent, boolean earlyMedia) {
    boolean ringing = status.equals(SipStatus.RINGING);
    boolean forwarded = status.equals(SipStatus.FORWARDED);
    Event event =
        ringing ? Event.ALERTING : forwarded ? Event.FORWARDED_UNCONDITIONAL : Event.PROGRESS;
    IsupMessage bare =
        IsupMessage.of(MessageType.CPG).with(EVENT_INFORMATION, EventInformation.of(event));
    IsupMessage cpg = forwarded ? diverting(bare) : ringing ? alerting(bare) : bare;
    if (acmSent) {
      return List.of(inBandIf(earlyMedia, cpg));
    }
    IsupMessage acm = inBandIf(earlyMedia, withIndicators(MessageType.ACM, ringing));
    return forwarded ? List.of(acm, cpg) : List.of(acm);
  }

  /** The message for a 200. */
  public static IsupMessage answer(boolean acmSent) {
    return acmSent ? IsupMessage.of(MessageType.ANM) : withIndicators(MessageType.CON, true);
  }

  /** It corrects the status that the ACM gave (163 TR 75.98, Annex B, 3.2). */
  private static IsupMessage alerting(IsupMessage cpg) {
    return cpg.with(
        BACKWARD_CALL,
        DEFAULT_INDICATORS.with(BackwardCall.CALLED_STATUS, CalledStatus.SUBSCRIBER_FREE));
  }

  /** Variants without the forwarding events go by these two parameters. */
  private static IsupMessage diverting(IsupMessage cpg) {
    return cpg.with(GENERIC_NOTIFICATION, Notification.CALL_IS_DIVERTING)
        .with(
            CALL_DIVERSION,
            CallDiversion.EMPTY
                .with(CallDiversion.NOTIFICATION_OPTION, NotificationOption.ALLOWED_WITHOUT_NUMBER)
                .with(CallDiversion.REASON, RedirectionReason.UNCONDITIONAL));
  }

  private static IsupMessage withIndicators(MessageType type, boolean free) {
    CalledStatus status = free ? CalledStatus.SUBSCRIBER_FREE : CalledStatus.NO_INDICATION;
    return IsupMessage.of(type)
        .with(BACKWARD_CALL, DEFAULT_INDICATORS.with(BackwardCall.CALLED_STATUS, status));
  }

  private static IsupMessage inBandIf(boolean earlyMedia, IsupMessage message) {
    return earlyMedia
        ? message.with(
            OPTIONAL_BACKWARD_CALL,
            OptionalBackwardCall.EMPTY.with(OptionalBackwardCall.IN_BAND_INFORMATION, true))
        : message;
  }

  private static Optional<Event> event(IsupMessage message) {
    return message.get(EVENT_INFORMATION).map(event -> event.get(EventInformation.EVENT));
  }
}
