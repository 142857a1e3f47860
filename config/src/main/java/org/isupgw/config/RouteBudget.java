package org.isupgw.config;

/** The heap that route files and price lists may take. A reload holds them twice. */
final class RouteBudget {
  private static final int OCTETS_PER_ROW = 150;
  private static final int OCTETS_PER_MATCH = 130;
  private static final int OCTETS_PER_SOURCE = 42;
  private static final int OCTETS_PER_CALLER = 110;
  private static final int OCTETS_PER_TARGET = 70;
  private static final int OCTETS_PER_PRICE = 110;

  private double left = Runtime.getRuntime().maxMemory() / 3.0;

  /**
   * @param ownTargets how many, if no earlier row has the same
   */
  void route(RouteKeys row, int ownTargets) throws BadValue {
    int perSource = OCTETS_PER_SOURCE + (row.callers().get(0).isEmpty() ? 0 : OCTETS_PER_CALLER);
    take(
        OCTETS_PER_ROW
            + row.name().length()
            + row.destination().length()
            + ownTargets * OCTETS_PER_TARGET
            + row.combinations() * (OCTETS_PER_MATCH + row.from().size() * perSource));
  }

  void price() throws BadValue {
    take(OCTETS_PER_PRICE);
  }

  /** After which the rest of every table is passed over. */
  boolean isSpent() {
    return left < 0;
  }

  private void take(double octets) throws BadValue {
    left -= octets;
    if (isSpent()) {
      throw new BadValue(
          "the route files and price lists fit this heap only up to this row",
          "raise -Xmx in JAVA_OPTS");
    }
  }
}
