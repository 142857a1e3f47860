package org.isupgw.isup;

/** The malicious call identification request indicators of an IDR. */
public final class McidRequest {
  private static final Figure<McidRequest> FIGURE = new Figure<>("00");

  public static final Field<McidRequest, Boolean> REQUESTED = FIGURE.flag("requested", "A");
  public static final Field<McidRequest, Boolean> HOLDING = FIGURE.flag("holding", "B");
  public static final Indicators<McidRequest> EMPTY = FIGURE.empty();

  private McidRequest() {}
}
