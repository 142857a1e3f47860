package org.isupgw.gateway.flow;

import java.time.Duration;
import java.util.List;
import org.isupgw.lab.phone.SipMessage;

/** What an interconnect's peer adds to its messages, and its odd but legal ways to write them. */
final class RandomHeaders {
  /** In the order of their event codes (RFC 4733 3.2). */
  static final String KEYS = "0123456789*#ABCD";

  private static final List<String> LOWER_VIAS =
      List.of(
          "SIP/2.0/UDP proxy.example.com;maddr=[2001:db8::1];branch=z9hG4bKlow",
          "SIP/2.0/SCTP [2001:db8::2]:5070;received=2001:db8::3;branch=1",
          "SIP/2.0/WSS x.invalid;note=\"a, b\";rport");

  private final Weather weather;
  private int keys;

  RandomHeaders(Weather weather) {
    this.weather = weather;
  }

  /** The parameters of a Request-URI's user part (RFC 4904 5). */
  String trunkGroup() {
    return weather.chance(12)
        ? ";tgrp=" + weather.oneOf(List.of("east", "west", "west")) + ";trunk-context=127.0.0.1"
        : "";
  }

  SipMessage firstInvite(SipMessage invite, String tag) {
    SipMessage with =
        maybe(invite, 60, VectorWitness.HEADER, "icid-value=" + tag + ";orig-ioi=ims.example.com");
    with = maybe(with, 50, InterconnectWitness.RECORDED, "ref of " + tag);
    with =
        maybe(
            with,
            20,
            "P-Access-Network-Info",
            "GSTN;gstn-location=\"031303214365\";network-provided");
    return maybe(with, 12, "Expires", weather.oneOf(List.of("0", "1", "2", "5", "30")));
  }

  SipMessage lowerVia(SipMessage request) {
    return maybe(request, 15, "Via", weather.oneOf(LOWER_VIAS));
  }

  SipMessage retryAfter(SipMessage refusal) {
    return maybe(refusal, 60, "Retry-After", weather.oneOf(List.of("1", "3 (busy)", "8")));
  }

  static Duration retryTime(SipMessage refusal) {
    return Duration.ofSeconds(Long.parseLong(refusal.header("Retry-After").split(" ", 2)[0]));
  }

  /** A dialog's keys come in the order of {@link #KEYS}, so that any two differ. */
  SipMessage key(SipMessage info) {
    int event = keys++ % KEYS.length();
    String relay =
        "Signal="
            + weather.oneOf(List.of("", " "))
            + KEYS.charAt(event)
            + "\r\nDuration="
            + weather.oneOf(List.of(10, 160, 160, 600))
            + "\r\n";
    return (weather.chance(70)
            ? new Parts().add("application/dtmf-relay", relay)
            : new Parts().add("application/dtmf", "" + event))
        .in(info);
  }

  /** At times with a fold in place of some spaces (RFC 3261 7.3.1). */
  byte[] octets(SipMessage message) {
    if (!weather.chance(10)) {
      return message.octets();
    }
    weather.count("SIP folded");
    List<String> lines =
        message.lines().stream()
            .map(
                line ->
                    weather.chance(50)
                        ? line.replace(" ", weather.oneOf(List.of("\r\n ", "\r\n\t")))
                        : line)
            .toList();
    return new SipMessage(message.startLine(), lines, message.body()).octets();
  }

  private SipMessage maybe(SipMessage message, int percent, String name, String value) {
    return weather.chance(percent) ? message.plus(name, value) : message;
  }
}
