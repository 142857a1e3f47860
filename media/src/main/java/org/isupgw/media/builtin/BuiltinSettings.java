package org.isupgw.media.builtin;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * What the built-in gateway needs.
 *
 * @param rtpAddress the local address that RTP is bound to
 * @param advertised the address that SDP names
 * @param firstPort with lastPort, the range whose even ports carry RTP, and the odd ones RTCP
 */
public record BuiltinSettings(
    String name,
    InetAddress rtpAddress,
    InetAddress advertised,
    int firstPort,
    int lastPort,
    List<SpanSettings> spans,
    Options options) {
  /**
   * How it behaves.
   *
   * @param latching whether RTP is sent to where it comes from, rather than where SDP says
   * @param rtpTimeout how long a connection may go without the RTP it expects; zero is for ever
   * @param holdOff how long a span may be faulty before it is down
   * @param announcements linear samples at 8 kHz, by name
   */
  public record Options(
      boolean latching,
      Duration rtpTimeout,
      Duration holdOff,
      TonePlan tones,
      Map<String, short[]> announcements) {
    public static final Options DEFAULT =
        new Options(false, Duration.ofSeconds(60), Duration.ofMillis(2500), TonePlan.ITU, Map.of());

    public Options {
      announcements = Map.copyOf(announcements);
    }

    boolean soundsLike(Options other) {
      return tones == other.tones
          && announcements.keySet().equals(other.announcements.keySet())
          && announcements.entrySet().stream()
              .allMatch(it -> Arrays.equals(it.getValue(), other.announcements.get(it.getKey())));
    }
  }

  public BuiltinSettings {
    spans = List.copyOf(spans);
    if (firstPort < 1 || lastPort > 65_535 || firstPort + firstPort % 2 >= lastPort) {
      throw new IllegalArgumentException(
          "the RTP ports " + firstPort + "-" + lastPort + " hold no even port and the one after");
    }
    if (spans.stream().map(SpanSettings::span).distinct().count() < spans.size()) {
      throw new IllegalArgumentException("two spans of " + name + " have the same number");
    }
  }

  String sdpAddress() {
    return NetUtil.toAddressString(advertised);
  }
}
