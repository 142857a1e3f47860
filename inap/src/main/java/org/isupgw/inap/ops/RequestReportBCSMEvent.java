package org.isupgw.inap.ops;

import java.util.List;

/** Arms and disarms detection points. */
public record RequestReportBCSMEvent(List<BcsmEvent> events) implements Operation {
  public RequestReportBCSMEvent {
    events = List.copyOf(events);
  }

  public static RequestReportBCSMEvent of(BcsmEvent... events) {
    return new RequestReportBCSMEvent(List.of(events));
  }
}
