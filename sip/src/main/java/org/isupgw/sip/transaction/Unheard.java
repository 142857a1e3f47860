package org.isupgw.sip.transaction;

import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.isupgw.sip.wire.Flow;

/** The requests that have had no response yet, by where they went. */
final class Unheard {
  private record Far(Flow.Transport transport, InetSocketAddress address) {
    static Far of(Flow flow) {
      return new Far(flow.transport(), flow.remote());
    }
  }

  private final Map<Far, Set<ClientTransaction>> requests = new HashMap<>();

  void add(Flow flow, ClientTransaction request) {
    requests.computeIfAbsent(Far.of(flow), any -> new LinkedHashSet<>()).add(request);
  }

  void remove(Flow flow, ClientTransaction request) {
    requests.computeIfPresent(
        Far.of(flow), (far, all) -> all.remove(request) && all.isEmpty() ? null : all);
  }

  List<ClientTransaction> on(Flow flow) {
    return List.copyOf(requests.getOrDefault(Far.of(flow), Set.of()));
  }
}
