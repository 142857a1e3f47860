package org.isupgw.media.builtin;

import java.io.IOException;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.isupgw.media.Counters;

/**
 * Hands out the pairs of ports of the range (RFC 3550 11) in turn, so that a port rests as long as
 * it can before the next call gets it.
 */
final class RtpPorts {
  /** The sockets of a connection, and the port number of the first. */
  record Lease(int number, UdpPort rtp, UdpPort rtcp) {
    void close() {
      rtp.close();
      rtcp.close();
    }
  }

  private final Counters<Counter> counters;
  private final Map<Integer, Lease> leased = new ConcurrentHashMap<>();
  private BuiltinSettings settings;
  private int first;
  private int count;
  private int turn;

  RtpPorts(BuiltinSettings settings, Counters<Counter> counters) {
    this.settings = settings;
    this.counters = counters;
    use(settings);
  }

  /** The pairs that are leased stay so, also outside the new range. */
  void use(BuiltinSettings next) {
    settings = next;
    first = next.firstPort() + next.firstPort() % 2;
    count = (next.lastPort() - first + 1) / 2;
    turn %= count;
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
        Lease lease = bind(number);
        leased.put(number, lease);
        return lease;
      } catch (BindException takenByAnotherProgram) {
        lastError = ": " + takenByAnotherProgram.getMessage();
      } catch (IOException e) {
        throw new Refusal("cannot open an RTP socket: " + e.getMessage());
      }
    }
    throw new Refusal("no free RTP port in " + range() + lastError);
  }

  /** The pair that a connection had in an earlier process. New ones follow the highest of these. */
  Lease lease(int number) throws Refusal {
    int index = (number - first) / 2;
    if (number < first || number % 2 != 0 || index >= count) {
      throw new Refusal("its RTP port " + number + " is not in " + range());
    }
    turn = Math.max(turn, index + 1) % count;
    try {
      Lease lease = bind(number);
      leased.put(number, lease);
      return lease;
    } catch (IOException e) {
      throw new Refusal("cannot open its RTP port " + number + " again: " + e.getMessage());
    }
  }

  void release(Lease lease) {
    leased.remove(lease.number());
    lease.close();
  }

  /** Takes any thread. */
  void close() {
    leased.values().forEach(Lease::close);
  }

  private String range() {
    return settings.firstPort() + "-" + settings.lastPort();
  }

  private Lease bind(int number) throws IOException {
    UdpPort rtp = port(number);
    try {
      return new Lease(number, rtp, port(number + 1));
    } catch (IOException e) {
      rtp.close();
      throw e;
    }
  }

  private UdpPort port(int number) throws IOException {
    return new UdpPort(new InetSocketAddress(settings.rtpAddress(), number), counters);
  }
}
