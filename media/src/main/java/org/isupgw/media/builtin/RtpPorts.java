package org.isupgw.media.builtin;

import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.isupgw.media.Counters;

/**
 * Hands out the even ports of the range (RFC 3550 11) in turn, so that a port rests as long as it
 * can before the next call gets it.
 */
final class RtpPorts {
  /** A bound socket and its port number. */
  record Lease(int number, UdpPort port) {}

  private final BuiltinSettings settings;
  private final Counters<Counter> counters;
  private final Map<Integer, UdpPort> leased = new ConcurrentHashMap<>();
  private final int first;
  private final int count;
  private int turn;

  RtpPorts(BuiltinSettings settings, Counters<Counter> counters) {
    this.settings = settings;
    this.counters = counters;
    first = settings.firstPort() + settings.firstPort() % 2;
    count = (settings.lastPort() - first) / 2 + 1;
  }

  Lease lease() throws Refusal {
    String lastError = "";
    for (int tried = 0; tried < count; tried++) {
      int number = first + 2 * turn;
      turn = (turn + 1) % count;
      if (leased.containsKey(number)) {
        continue;
      }
      try {
        UdpPort port = new UdpPort(new InetSocketAddress(settings.rtpAddress(), number), counters);
        leased.put(number, port);
        return new Lease(number, port);
      } catch (BindException takenByAnotherProgram) {
        lastError = ": " + takenByAnotherProgram.getMessage();
      } catch (IOException e) {
        throw new Refusal("cannot open an RTP socket: " + e.getMessage());
      }
    }
    throw new Refusal(
        "no free RTP port in " + settings.firstPort() + "-" + settings.lastPort() + lastError);
  }

  void release(Lease lease) {
    leased.remove(lease.number());
    lease.port().close();
  }

  /** Takes any thread. */
  void close() {
    leased.values().forEach(UdpPort::close);
  }
}
