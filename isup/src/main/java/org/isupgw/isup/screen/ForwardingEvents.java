package org.isupgw.isup.screen;

import static org.isupgw.isup.CallDiversion.NOTIFICATION_OPTION;
import static org.isupgw.isup.Parameters.CALL_DIVERSION;
import static org.isupgw.isup.Parameters.EVENT_INFORMATION;
import static org.isupgw.isup.Parameters.GENERIC_NOTIFICATION;

import java.util.Map;
import org.isupgw.isup.CallDiversion;
import org.isupgw.isup.CallDiversion.NotificationOption;
import org.isupgw.isup.EventInformation;
import org.isupgw.isup.EventInformation.Event;
import org.isupgw.isup.Indicators;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Notification;
import org.isupgw.isup.RedirectionReason;
import org.isupgw.isup.profile.Profile;

/** The events "call forwarded" are for national use (ETS 300 356-1, on 3.21 of Q.763). */
final class ForwardingEvents {
  private static final Map<Event, RedirectionReason> REASONS =
      Map.of(
          Event.FORWARDED_ON_BUSY, RedirectionReason.USER_BUSY,
          Event.FORWARDED_ON_NO_REPLY, RedirectionReason.NO_REPLY,
          Event.FORWARDED_UNCONDITIONAL, RedirectionReason.UNCONDITIONAL);

  private ForwardingEvents() {}

  /** Where the profile will make such an event "progress", parameters say what it said. */
  static IsupMessage toldByParameters(Profile profile, IsupMessage cpg) {
    Indicators<EventInformation> information =
        cpg.get(EVENT_INFORMATION).orElse(EventInformation.EMPTY);
    Event event = information.get(EventInformation.EVENT);
    RedirectionReason reason = REASONS.get(event);
    if (reason == null || profile.permits(EVENT_INFORMATION, "event", event.value())) {
      return cpg;
    }
    Indicators<CallDiversion> diversion =
        cpg.get(CALL_DIVERSION)
            .orElse(
                CallDiversion.EMPTY
                    .with(CallDiversion.REASON, reason)
                    .with(NOTIFICATION_OPTION, NotificationOption.ALLOWED_WITHOUT_NUMBER));
    IsupMessage told =
        cpg.with(
            CALL_DIVERSION,
            information.get(EventInformation.PRESENTATION_RESTRICTED)
                ? diversion.with(NOTIFICATION_OPTION, NotificationOption.NOT_ALLOWED)
                : diversion);
    return told.all(GENERIC_NOTIFICATION).contains(Notification.CALL_IS_DIVERTING)
        ? told
        : told.adding(GENERIC_NOTIFICATION, Notification.CALL_IS_DIVERTING);
  }
}
