package org.isupgw.isup;

/** The forward call indicators (Q.767 C.3.20). */
public final class ForwardCall {
  private static final Figure<ForwardCall> FIGURE = new Figure<>("0000");

  public static final Field<ForwardCall, Boolean> INTERNATIONAL = FIGURE.flag("international", "A");
  public static final Field<ForwardCall, EndToEndMethod> END_TO_END_METHOD =
      FIGURE.choice("endToEndMethod", "CB", EndToEndMethod.class);
  public static final Field<ForwardCall, Boolean> INTERWORKING = FIGURE.flag("interworking", "D");
  public static final Field<ForwardCall, Boolean> END_TO_END_INFORMATION =
      FIGURE.flag("endToEndInformation", "E");
  public static final Field<ForwardCall, Boolean> ISUP_ALL_THE_WAY =
      FIGURE.flag("isupAllTheWay", "F");
  public static final Field<ForwardCall, IsupPreference> ISUP_PREFERENCE =
      FIGURE.choice("isupPreference", "HG", IsupPreference.class);
  public static final Field<ForwardCall, Boolean> ISDN_ACCESS = FIGURE.flag("isdnAccess", "I");
  public static final Field<ForwardCall, SccpMethod> SCCP_METHOD =
      FIGURE.choice("sccpMethod", "KJ", SccpMethod.class);
  public static final Field<ForwardCall, Integer> NATIONAL_USE =
      FIGURE.number("nationalUse", Span.letters("PONM"));
  public static final Indicators<ForwardCall> EMPTY = FIGURE.empty();

  /** The values of {@link #ISUP_PREFERENCE}. */
  public enum IsupPreference {
    PREFERRED,
    NOT_REQUIRED,
    REQUIRED,
    SPARE
  }

  private ForwardCall() {}
}
