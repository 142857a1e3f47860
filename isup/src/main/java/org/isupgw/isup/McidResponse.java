package org.isupgw.isup;

/** The malicious call identification response indicators of an IRS. */
public final class McidResponse {
  private static final Figure<McidResponse> FIGURE = new Figure<>("00");

  public static final Field<McidResponse, Boolean> INCLUDED = FIGURE.flag("included", "A");
  public static final Field<McidResponse, Boolean> HOLD_PROVIDED = FIGURE.flag("holdProvided", "B");
  public static final Indicators<McidResponse> EMPTY = FIGURE.empty();

  private McidResponse() {}
}
