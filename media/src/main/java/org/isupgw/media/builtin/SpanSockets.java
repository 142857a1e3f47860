package org.isupgw.media.builtin;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.isupgw.media.Counters;

/** The sockets of a gateway's spans, by local address, so that a reload keeps those that stay. */
final class SpanSockets {
  /** Where the system chooses the port, each span has its own socket. */
  private record Key(InetSocketAddress listen, int span) {
    static Key of(SpanSettings span) {
      return new Key(span.listen(), span.listen().getPort() == 0 ? span.span() : -1);
    }
  }

  private final Counters<Counter> counters;
  private final Map<Key, UdpPort> open = new HashMap<>();

  SpanSockets(Counters<Counter> counters) {
    this.counters = counters;
  }

  /** Binds it, unless it is bound. */
  UdpPort bind(SpanSettings span) throws IOException {
    if (!open.containsKey(Key.of(span))) {
      open.put(Key.of(span), new UdpPort(span.listen(), counters, open.values()));
    }
    return of(span);
  }

  UdpPort of(SpanSettings span) {
    return Objects.requireNonNull(open.get(Key.of(span)));
  }

  void closeAllBut(Set<UdpPort> kept) {
    open.values().stream().filter(port -> !kept.contains(port)).forEach(UdpPort::close);
    open.values().retainAll(kept);
  }
}
