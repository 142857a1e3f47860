package org.isupgw.config;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** One media gateway. */
public sealed interface MediaGatewayConfig {
  String name();

  /** Whether it can play to a caller who has no circuit, and hear that caller's digits. */
  boolean resources();

  /**
   * An outside gateway, driven over MGCP.
   *
   * @param codecs SDP encoding names, most preferred first
   * @param resourceEndpoint its announcement or IVR endpoints, with the wildcard "$"; or empty
   * @param keepCalls how long its calls are kept while it does not answer
   */
  record Mgcp(
      String name,
      InetSocketAddress address,
      InetSocketAddress listen,
      Duration auditInterval,
      List<String> codecs,
      boolean t38,
      String resourceEndpoint,
      Duration keepCalls)
      implements MediaGatewayConfig {
    public Mgcp {
      codecs = List.copyOf(codecs);
    }

    @Override
    public boolean resources() {
      return !resourceEndpoint.isEmpty();
    }
  }

  /**
   * An outside gateway, driven over H.248.
   *
   * @param common the keys that it shares with MGCP
   * @param transport "udp", "tcp" or "sctp"
   * @param messageId empty for the default
   */
  record H248(Mgcp common, String transport, String messageId, boolean resources)
      implements MediaGatewayConfig {
    @Override
    public String name() {
      return common.name();
    }
  }

  /**
   * The built-in gateway.
   *
   * @param spans each span that circuits use, in order of number
   * @param holdOff how long a span may be faulty before it is down
   * @param announcements linear samples at 8 kHz, by name
   */
  record Builtin(
      String name,
      Rtp rtp,
      List<Span> spans,
      Duration holdOff,
      Tones tones,
      Map<String, short[]> announcements)
      implements MediaGatewayConfig {
    public Builtin {
      spans = List.copyOf(spans);
      announcements = Map.copyOf(announcements);
    }

    @Override
    public boolean resources() {
      return true;
    }
  }

  /** Whose call progress tones the built-in gateway plays. */
  enum Tones {
    ITU,
    DE,
    HU
  }

  /**
   * Where the built-in gateway takes RTP. The address is never a wildcard; both ports count.
   *
   * @param advertise what SDP names, which differs from the address behind a NAT
   * @param timeout zero if a call may go without RTP for ever
   */
  record Rtp(
      InetAddress address,
      InetAddress advertise,
      int firstPort,
      int lastPort,
      boolean latching,
      Duration timeout) {}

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
