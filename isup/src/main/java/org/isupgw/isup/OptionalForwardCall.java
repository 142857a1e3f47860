package org.isupgw.isup;

/** The optional forward call indicators (Q.767 C.3.25). */
public final class OptionalForwardCall {
  private static final Figure<OptionalForwardCall> FIGURE = new Figure<>("00");

  public static final Field<OptionalForwardCall, CugCall> CUG_CALL =
      FIGURE.choice("cugCall", "BA", CugCall.class);

  /** More follows in an SGM. */
  public static final Field<OptionalForwardCall, Boolean> SEGMENTATION =
      FIGURE.flag("segmentation", "C");

  public static final Field<OptionalForwardCall, Boolean> CONNECTED_LINE_REQUESTED =
      FIGURE.flag("connectedLineRequested", "H");
  public static final Indicators<OptionalForwardCall> EMPTY = FIGURE.empty();

  /** The values of {@link #CUG_CALL}. */
  public enum CugCall {
    NON_CUG,
    SPARE,
    OUTGOING_ACCESS_ALLOWED,
    OUTGOING_ACCESS_NOT_ALLOWED
  }

  private OptionalForwardCall() {}
}
