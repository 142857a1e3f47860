package org.isupgw.gateway.flow;

import java.time.Duration;
import java.util.List;
import org.isupgw.lab.phone.SipMessage;

/** The preconditions of one {@link RandomDialog} (RFC 3312), as the lines of its SDP. */
final class RandomQos {
  /** How the calling number of each call with preconditions begins. Any peer may present it. */
  static final String CALLER = "30557";

  private enum Own {
    UNUSED,
    LACKING,
    RESERVING,
    RESERVED
  }

  private final Weather weather;
  private Own own = Own.UNUSED;
  private boolean endToEnd;

  /** Whether the gateway has said that it has its resources. */
  private boolean farIsReserved;

  RandomQos(Weather weather) {
    this.weather = weather;
  }

  /** Whether the writer of that SDP says that it has its own resources. */
  static boolean isReserved(String sdp) {
    return sdp.contains("curr:qos local sendrecv") || sdp.contains("curr:qos e2e send");
  }

  void begin(boolean asCaller) {
    own = weather.chance(asCaller ? 15 : 50) ? Own.RESERVED : Own.LACKING;
    endToEnd = asCaller && weather.chance(15);
  }

  boolean isUsed() {
    return own != Own.UNUSED;
  }

  boolean isMet() {
    return !isUsed() || (own == Own.RESERVED && farIsReserved);
  }

  void hear(SipMessage message) {
    if (isUsed()) {
      farIsReserved |= Description.in(message).filter(sdp -> isReserved(sdp.rest())).isPresent();
    }
  }

  /**
   * Returns whether the resources are there at once. If they come later, {@code tell} runs; some
   * never do.
   */
  boolean reserve(Runnable tell) {
    if (own != Own.LACKING) {
      return false;
    }
    own = weather.chance(15) ? Own.RESERVED : Own.RESERVING;
    if (own == Own.RESERVING && weather.chance(92)) {
      int longest = weather.oneOf(List.of(50, 300, 300, 300, 2000, 12_000));
      weather.clock.schedule(
          Duration.ofMillis(weather.random.nextInt(longest)),
          () -> {
            own = Own.RESERVED;
            tell.run();
          });
    }
    return own == Own.RESERVED;
  }

  List<String> lines() {
    if (!isUsed()) {
      return List.of();
    }
    boolean reserved = own == Own.RESERVED;
    if (endToEnd) {
      String status = reserved ? (farIsReserved ? "sendrecv" : "send") : "none";
      return List.of("curr:qos e2e " + status, "des:qos mandatory e2e sendrecv");
    }
    List<String> lines =
        List.of(Qos.segments(reserved ? "sendrecv" : "none", farIsReserved ? "sendrecv" : "none"));
    return farIsReserved
        ? lines
        : List.of(Qos.and(lines.toArray(String[]::new), "conf:qos remote sendrecv"));
  }
}
