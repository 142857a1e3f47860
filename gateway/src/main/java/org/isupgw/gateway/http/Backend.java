package org.isupgw.gateway.http;

import java.util.List;
import java.util.Map;
import org.isupgw.db.RecordStore;

/** What the API needs of the gateway. It is called on HTTP threads, several at once. */
public interface Backend {
  /** Why calls cannot be carried; empty when they can. Shown without a login. */
  List<String> problems();

  List<CircuitView> circuits();

  /** Counts since the start, by name. */
  Map<String, Long> counters();

  RecordStore records();
}
