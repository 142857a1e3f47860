package org.isupgw.isup;

/** The optional backward call indicators (Q.767 C.3.24). */
public final class OptionalBackwardCall {
  private static final Figure<OptionalBackwardCall> FIGURE = new Figure<>("00");

  public static final Field<OptionalBackwardCall, Boolean> IN_BAND_INFORMATION =
      FIGURE.flag("inBandInformation", "A");
  public static final Field<OptionalBackwardCall, Boolean> DIVERSION_MAY_OCCUR =
      FIGURE.flag("diversionMayOccur", "B");

  /** More follows in an SGM. */
  public static final Field<OptionalBackwardCall, Boolean> SEGMENTATION =
      FIGURE.flag("segmentation", "C");

  public static final Field<OptionalBackwardCall, Boolean> MLPP_USER = FIGURE.flag("mlppUser", "D");
  public static final Field<OptionalBackwardCall, Integer> NATIONAL_USE =
      FIGURE.number("nationalUse", Span.letters("HGFE"));
  public static final Indicators<OptionalBackwardCall> EMPTY = FIGURE.empty();

  private OptionalBackwardCall() {}
}
