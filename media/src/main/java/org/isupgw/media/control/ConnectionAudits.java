package org.isupgw.media.control;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.BooleanSupplier;

/**
 * The connections of which it is not known whether the gateway still has them: after an adoption, a
 * silence or a break in the association. A few are audited at a time, so that the gateway's
 * responses set the pace.
 */
final class ConnectionAudits {
  static final int WINDOW = 8;

  private final BooleanSupplier gatewayIsUp;
  private final Set<ControlledConnection> due = new LinkedHashSet<>();
  private final Set<ControlledConnection> underWay = new HashSet<>();
  private boolean proceeding;

  ConnectionAudits(BooleanSupplier gatewayIsUp) {
    this.gatewayIsUp = gatewayIsUp;
  }

  void add(ControlledConnection connection) {
    due.add(connection);
    proceed();
  }

  boolean isUnderWay(ControlledConnection connection) {
    return underWay.contains(connection);
  }

  /** It has no command under way, so its place, if it has one, goes to the next. */
  void rests(ControlledConnection connection) {
    if (underWay.remove(connection)) {
      proceed();
    }
  }

  void remove(ControlledConnection connection) {
    due.remove(connection);
    rests(connection);
  }

  void clear() {
    due.clear();
    underWay.clear();
  }

  private void proceed() {
    // An audit may end within the call that begins it.
    if (proceeding) {
      return;
    }
    proceeding = true;
    try {
      while (underWay.size() < WINDOW && !due.isEmpty() && gatewayIsUp.getAsBoolean()) {
        ControlledConnection next = due.iterator().next();
        due.remove(next);
        underWay.add(next);
        next.beginAudit();
      }
    } finally {
      proceeding = false;
    }
  }
}
