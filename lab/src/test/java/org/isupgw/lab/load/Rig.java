package org.isupgw.lab.load;

import static org.isupgw.lab.FreePorts.loopback;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.isupgw.isup.Cic;
import org.isupgw.isup.CircuitMessage;
import org.isupgw.isup.Decoded;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.IsupCodec;
import org.isupgw.isup.IsupMessage;

/** The generator's parts without sockets, on a fake clock. The test plays the gateway. */
final class Rig {
  private static final IsupCodec CODEC = new IsupCodec(Dialect.ITU);
  private static final Site SITE = new Site(loopback(5080), loopback(5060), List.of(), List.of());

  private long now;
  private final Timers timers = new Timers(() -> now);
  final List<EndedCall> ended = new ArrayList<>();
  final Deque<String> sip = new ArrayDeque<>();
  final Deque<CircuitMessage> isup = new ArrayDeque<>();
  private final Calls calls = new Calls(timers, true, ended::add);
  final SipPeer peer = new SipPeer(SITE, "v=0\r\n", calls, (text, to) -> sip.add(text));
  final Trunk trunk = new Trunk(List.of(1, 2, 3), true, calls, this::decode);

  Rig() {
    trunk.reachable(true);
  }

  Run start(Load load) {
    Run run = new Run(load, calls);
    offer(run);
    return run;
  }

  void offer(Run run) {
    run.offer(
        call -> {
          if (call.fromSip) {
            peer.dial(call);
          } else {
            trunk.dial(call);
          }
        });
  }

  void advance(Duration time) {
    for (long step = 0; step < time.toMillis(); step++) {
      now += 1_000_000;
      timers.expire();
    }
  }

  void sendsSip(String message) {
    peer.receive(message, SITE.gatewaySip());
  }

  void responds(String request, String status, String headers) {
    String contact = "Contact: <sip:gw@127.0.0.1:5060>\r\n";
    sendsSip(new SipText(request).response(status, headers + contact + SipText.NO_BODY));
  }

  void sends(int cic, IsupMessage message) {
    trunk.receive(CODEC.encode(new CircuitMessage(new Cic(cic), message)));
  }

  /** Takes the ISUP messages that were sent, each as "IAM 2". */
  List<String> isupSent() {
    List<String> sent = isup.stream().map(m -> m.message().type() + " " + m.cic().value()).toList();
    isup.clear();
    return sent;
  }

  /** Takes the SIP messages that were sent, each as its method or status. */
  List<String> sipSent() {
    List<String> sent =
        sip.stream().map(m -> m.split(" ", 3)[m.startsWith("SIP/") ? 1 : 0]).toList();
    sip.clear();
    return sent;
  }

  private boolean decode(byte[] octets) {
    return isup.add(((Decoded.Ok<CircuitMessage>) CODEC.decode(octets)).value());
  }
}
