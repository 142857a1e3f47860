package org.isupgw.gateway.flow;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.isupgw.lab.phone.SipMessage;

/**
 * The transactions of a {@link RandomPeer} across a restart of the gateway (RFC 3261 17). At other
 * times it repeats nothing, so that a loss is for good.
 */
final class Repetitions {
  private static final Duration T1 = Duration.ofMillis(500);
  private static final Duration T2 = Duration.ofSeconds(4);
  private static final Duration GIVE_UP = Duration.ofSeconds(32);

  private static final class Open {
    final SipMessage message;
    final long deadline;
    boolean repeating;

    Open(SipMessage message, long deadline) {
      this.message = message;
      this.deadline = deadline;
    }
  }

  private final RandomPeer peer;
  private final Weather weather;

  /** Requests without a response that stops them, and final responses to INVITE without an ACK. */
  private final Map<String, Open> open = new LinkedHashMap<>();

  Repetitions(RandomPeer peer) {
    this.peer = peer;
    weather = peer.weather;
  }

  void sent(SipMessage message) {
    String method = message.method();
    if (message.isRequest() ? !method.equals("ACK") : isFinalToInvite(message)) {
      open.putIfAbsent(key(message), new Open(message, weather.clock.nanos() + GIVE_UP.toNanos()));
    }
  }

  void received(SipMessage message) {
    if (message.method().equals("ACK")) {
      open.remove(awaitingAck(message));
    } else if (!message.isRequest()
        && (message.status() >= 200 || message.method().equals("INVITE"))) {
      open.remove(RandomPeer.transaction(message));
    }
  }

  /** The gateway is not there. A request over TCP fails with its connection (17.1.4). */
  void gatewayGone() {
    open.values().removeIf(each -> !each.repeating && each.deadline <= weather.clock.nanos());
    for (Open each : List.copyOf(open.values())) {
      boolean isSuccess = !each.message.isRequest() && each.message.status() < 300;
      if (peer.flow.transport().isReliable() && !isSuccess) {
        open.remove(key(each.message));
        peer.dialogOf(each.message).failed(each.message);
      } else if (!each.repeating) {
        each.repeating = true;
        repeatAfter(each, T1);
      }
    }
  }

  private void repeatAfter(Open each, Duration pause) {
    weather.clock.schedule(
        pause,
        () -> {
          if (open.get(key(each.message)) != each) {
            return;
          }
          if (weather.clock.nanos() >= each.deadline) {
            open.remove(key(each.message));
            peer.dialogOf(each.message).timedOut(each.message);
            return;
          }
          peer.transmit(each.message);
          Duration doubled = pause.multipliedBy(2);
          repeatAfter(each, doubled.compareTo(T2) < 0 ? doubled : T2);
        });
  }

  private static boolean isFinalToInvite(SipMessage response) {
    return response.method().equals("INVITE") && response.status() >= 200;
  }

  private static String key(SipMessage message) {
    return message.isRequest() ? RandomPeer.transaction(message) : awaitingAck(message);
  }

  private static String awaitingAck(SipMessage message) {
    return RandomPeer.tag(message.header("To")) + " " + message.header("CSeq").split(" ", 2)[0];
  }
}
