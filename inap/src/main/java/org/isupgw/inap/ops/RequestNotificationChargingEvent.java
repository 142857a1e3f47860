package org.isupgw.inap.ops;

import java.util.List;
import org.isupgw.isup.Octets;

/** Watch, or no longer watch, charging signals that come from other exchanges. */
public record RequestNotificationChargingEvent(List<ChargingEvent> events) implements Operation {
  /** The type is in a coding of the operator's own. */
  public record ChargingEvent(Octets type, MonitorMode mode) {}

  public RequestNotificationChargingEvent {
    events = List.copyOf(events);
  }
}
