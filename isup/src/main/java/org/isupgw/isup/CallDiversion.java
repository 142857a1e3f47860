package org.isupgw.isup;

/** The call diversion information. */
public final class CallDiversion {
  private static final Figure<CallDiversion> FIGURE = new Figure<>("00");

  public static final Field<CallDiversion, NotificationOption> NOTIFICATION_OPTION =
      FIGURE.choice("notificationOption", "CBA", NotificationOption.class);
  public static final Field<CallDiversion, RedirectionReason> REASON =
      FIGURE.coded(
          "reason", Span.letters("GFED"), RedirectionReason::new, RedirectionReason::value);
  public static final Indicators<CallDiversion> EMPTY = FIGURE.empty();

  /** The values of {@link #NOTIFICATION_OPTION}. */
  public enum NotificationOption {
    UNKNOWN,
    NOT_ALLOWED,
    ALLOWED_WITH_NUMBER,
    ALLOWED_WITHOUT_NUMBER,
    SPARE_4,
    SPARE_5,
    SPARE_6,
    SPARE_7
  }

  private CallDiversion() {}
}
