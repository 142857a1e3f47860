package org.isupgw.isup;

/** The nature of connection indicators (Q.767 C.3.23). */
public final class NatureOfConnection {
  private static final Figure<NatureOfConnection> FIGURE = new Figure<>("00");

  /** The number of satellite hops so far, 0 to 2; 3 is spare. */
  public static final Field<NatureOfConnection, Integer> SATELLITES =
      FIGURE.number("satellites", Span.letters("BA"));

  public static final Field<NatureOfConnection, ContinuityCheck> CONTINUITY_CHECK =
      FIGURE.choice("continuityCheck", "DC", ContinuityCheck.class);
  public static final Field<NatureOfConnection, Boolean> ECHO_CONTROL_INCLUDED =
      FIGURE.flag("echoControlIncluded", "E");
  public static final Indicators<NatureOfConnection> EMPTY = FIGURE.empty();

  /** The values of {@link #CONTINUITY_CHECK}. */
  public enum ContinuityCheck {
    NOT_REQUIRED,
    THIS_CIRCUIT,
    PREVIOUS_CIRCUIT,
    SPARE
  }

  private NatureOfConnection() {}
}
