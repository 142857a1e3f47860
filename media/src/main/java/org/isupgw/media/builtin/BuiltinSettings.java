package org.isupgw.media.builtin;

import java.net.InetAddress;
import java.util.List;

/**
 * What the built-in gateway needs.
 *
 * @param rtpAddress the local address that RTP is bound to
 * @param advertised the address that SDP names
 * @param firstPort with lastPort, the range whose even ports carry RTP
 */
public record BuiltinSettings(
    String name,
    InetAddress rtpAddress,
    InetAddress advertised,
    int firstPort,
    int lastPort,
    List<SpanSettings> spans) {
  public BuiltinSettings {
    spans = List.copyOf(spans);
    if (firstPort < 1 || lastPort > 65_535 || firstPort + firstPort % 2 > lastPort) {
      throw new IllegalArgumentException(
          "the RTP ports " + firstPort + "-" + lastPort + " are no range with an even port");
    }
    if (spans.stream().map(SpanSettings::span).distinct().count() < spans.size()) {
      throw new IllegalArgumentException("two spans of " + name + " have the same number");
    }
  }
}
