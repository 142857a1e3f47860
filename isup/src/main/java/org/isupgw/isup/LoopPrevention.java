package org.isupgw.isup;

/** The loop prevention indicators (ETS 300 356-1, 3.30A). */
public final class LoopPrevention {
  private static final Figure<LoopPrevention> FIGURE = new Figure<>("00");

  /** False in a request. */
  public static final Field<LoopPrevention, Boolean> RESPONSE = FIGURE.flag("response", "A");

  public static final Field<LoopPrevention, Result> RESULT =
      FIGURE.choice("result", "CB", Result.class);
  public static final Indicators<LoopPrevention> EMPTY = FIGURE.empty();

  /** The values of {@link #RESULT}. */
  public enum Result {
    INSUFFICIENT_INFORMATION,
    NO_LOOP,
    SIMULTANEOUS_TRANSFER,
    SPARE
  }

  private LoopPrevention() {}
}
