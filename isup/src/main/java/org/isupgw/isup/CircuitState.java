package org.isupgw.isup;

/** The state of one circuit in a CQR. */
public final class CircuitState {
  private static final Figure<CircuitState> FIGURE = new Figure<>("00");

  /**
   * While {@link #CALL} is {@code NONE}, {@code NONE} here means transient and {@code BOTH}
   * unequipped.
   */
  public static final Field<CircuitState, Blocking> MAINTENANCE =
      FIGURE.choice("maintenance", "BA", Blocking.class);

  public static final Field<CircuitState, Call> CALL = FIGURE.choice("call", "DC", Call.class);
  public static final Field<CircuitState, Blocking> HARDWARE =
      FIGURE.choice("hardware", "FE", Blocking.class);
  public static final Indicators<CircuitState> EMPTY = FIGURE.empty();
  public static final Indicators<CircuitState> TRANSIENT = EMPTY;
  public static final Indicators<CircuitState> UNEQUIPPED = EMPTY.with(MAINTENANCE, Blocking.BOTH);

  /** The values of {@link #CALL}. */
  public enum Call {
    NONE,
    INCOMING_BUSY,
    OUTGOING_BUSY,
    IDLE
  }

  /** Which end has blocked the circuit, as the sender of the CQR sees it. */
  public enum Blocking {
    NONE,
    LOCAL,
    REMOTE,
    BOTH
  }

  private CircuitState() {}
}
