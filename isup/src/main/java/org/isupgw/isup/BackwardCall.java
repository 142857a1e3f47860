package org.isupgw.isup;

/** The backward call indicators (Q.767 C.3.4). */
public final class BackwardCall {
  private static final Figure<BackwardCall> FIGURE = new Figure<>("0000");

  public static final Field<BackwardCall, Charge> CHARGE =
      FIGURE.choice("charge", "BA", Charge.class);
  public static final Field<BackwardCall, CalledStatus> CALLED_STATUS =
      FIGURE.choice("calledStatus", "DC", CalledStatus.class);
  public static final Field<BackwardCall, CalledCategory> CALLED_CATEGORY =
      FIGURE.choice("calledCategory", "FE", CalledCategory.class);
  public static final Field<BackwardCall, EndToEndMethod> END_TO_END_METHOD =
      FIGURE.choice("endToEndMethod", "HG", EndToEndMethod.class);
  public static final Field<BackwardCall, Boolean> INTERWORKING = FIGURE.flag("interworking", "I");
  public static final Field<BackwardCall, Boolean> END_TO_END_INFORMATION =
      FIGURE.flag("endToEndInformation", "J");
  public static final Field<BackwardCall, Boolean> ISUP_ALL_THE_WAY =
      FIGURE.flag("isupAllTheWay", "K");
  public static final Field<BackwardCall, Boolean> HOLDING = FIGURE.flag("holding", "L");
  public static final Field<BackwardCall, Boolean> ISDN_ACCESS = FIGURE.flag("isdnAccess", "M");
  public static final Field<BackwardCall, Boolean> ECHO_CONTROL_INCLUDED =
      FIGURE.flag("echoControlIncluded", "N");
  public static final Field<BackwardCall, SccpMethod> SCCP_METHOD =
      FIGURE.choice("sccpMethod", "PO", SccpMethod.class);
  public static final Indicators<BackwardCall> EMPTY = FIGURE.empty();

  /** The values of {@link #CHARGE}. */
  public enum Charge {
    NO_INDICATION,
    NO_CHARGE,
    CHARGE,
    SPARE
  }

  /** The values of {@link #CALLED_STATUS}. */
  public enum CalledStatus {
    NO_INDICATION,
    SUBSCRIBER_FREE,
    CONNECT_WHEN_FREE,
    SPARE
  }

  /** The values of {@link #CALLED_CATEGORY}. */
  public enum CalledCategory {
    NO_INDICATION,
    ORDINARY,
    PAYPHONE,
    SPARE
  }

  private BackwardCall() {}
}
