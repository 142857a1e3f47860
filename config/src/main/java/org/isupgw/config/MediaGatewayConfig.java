package org.isupgw.config;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;

/** One media gateway. */
public sealed interface MediaGatewayConfig {
  String name();

  /**
   * An outside gateway, driven over MGCP.
   *
   * @param codecs SDP encoding names, most preferred first
   */
  record Mgcp(
      String name,
      InetSocketAddress address,
      InetSocketAddress listen,
      Duration auditInterval,
      List<String> codecs,
      boolean t38)
      implements MediaGatewayConfig {
    public Mgcp {
      codecs = List.copyOf(codecs);
    }
  }

  /**
   * The built-in gateway.
   *
   * @param spans each span that circuits use, in order of number
   */
  record Builtin(String name, Rtp rtp, List<Span> spans) implements MediaGatewayConfig {
    public Builtin {
      spans = List.copyOf(spans);
    }
  }

  /**
   * Where the built-in gateway takes RTP. The address is never a wildcard; both ports count.
   *
   * @param advertise what SDP names, which differs from the address behind a NAT
   */
  record Rtp(InetAddress address, InetAddress advertise, int firstPort, int lastPort) {}

  /**
   * The pseudowire of one E1.
   *
   * @param timeslots those that each frame of the pseudowire carries, ascending
   */
  record Span(
      int span,
      InetSocketAddress listen,
      InetSocketAddress address,
      List<Integer> timeslots,
      int framesPerPacket) {
    public Span {
      timeslots = List.copyOf(timeslots);
    }
  }
}
