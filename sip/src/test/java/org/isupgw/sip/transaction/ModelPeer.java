package org.isupgw.sip.transaction;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.runtime.FakeClock;
import org.isupgw.sip.wire.Flow;
import org.isupgw.sip.wire.SipWire;

/** Our transactions, and a peer that reads a bounded buffer at its own pace. Calls are numbered. */
final class ModelPeer implements SipWire {
  final FakeClock clock = new FakeClock();
  final Transactions transactions = new Transactions(this, clock, new Random(1));
  final Flow flow;

  /** Linux's default holds this many short datagrams. */
  int capacity = 166;

  Duration perMessage = Duration.ofNanos(100_000);
  Duration roundTrip = Duration.ZERO;
  Predicate<Integer> answers = call -> true;
  Predicate<SipMessage> lostOnTheWay = message -> false;

  /** All that we sent, and the calls of which the peer has read something. */
  final List<SipMessage> sent = new ArrayList<>();

  final Set<Integer> read = new LinkedHashSet<>();
  int overflowed;

  private final Queue<SipMessage> buffer = new ArrayDeque<>();

  ModelPeer(Flow.Transport transport) {
    flow =
        new Flow(
            transport,
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 5060),
            new InetSocketAddress(InetAddress.getLoopbackAddress(), 5080));
  }

  @Override
  public void send(Flow to, byte[] octets, Consumer<String> failed) {
    SipMessage message = SipMessage.parse(octets).orElseThrow();
    sent.add(message);
    if (lostOnTheWay.test(message) || (!message.isRequest() && message.status() < 200)) {
      return;
    }
    if (buffer.size() == capacity) {
      overflowed++;
    } else if (buffer.add(message) && buffer.size() == 1) {
      clock.schedule(perMessage, this::readOne);
    }
  }

  ClientTransaction request(String method, int call, ClientTransaction.Listener listener) {
    SipContent content =
        SipContent.of(headers(method, call, method.equals("CANCEL") ? "" : ";tag=b"));
    return transactions.send(flow, method, "sip:b@127.0.0.2", content, listener);
  }

  void bye(int call) {
    request("BYE", call, ClientTransaction.Listener.NOBODY);
  }

  /** A request of the peer that begins or cancels a call. */
  org.isupgw.sip.transaction.SipMessage incoming(String method, int call) {
    SipContent content = SipContent.of(headers(method, call, ""));
    return SipScanner.scan(SipWriter.request(method, "sip:b@127.0.0.1", content), flow).message();
  }

  /** False if no transaction takes it. */
  boolean deliver(String startLine, SipMessage about, String method) {
    SipMessage reply = about.withStartLine(startLine).with("CSeq", "1 " + method);
    return transactions.absorb(SipScanner.scan(reply.octets(), flow).message());
  }

  void advance(int millis) {
    clock.advance(Duration.ofMillis(millis));
  }

  private SipHeaders headers(String method, int call, String toTag) {
    return SipHeaders.of("Via", "SIP/2.0/" + flow.transport() + " 127.0.0.2;branch=z9hG4bK" + call)
        .with("From", "\"Jürgen\" <sip:a@127.0.0.1>;tag=a")
        .with("To", "<sip:b@127.0.0.2>" + toTag)
        .with("Call-ID", Integer.toString(call))
        .with("CSeq", "1 " + method);
  }

  private void readOne() {
    SipMessage message = buffer.remove();
    if (!buffer.isEmpty()) {
      clock.schedule(perMessage, this::readOne);
    }
    int call = Integer.parseInt(message.callId());
    read.add(call);
    if (!answers.test(call) || message.method().equals("ACK")) {
      return;
    }
    String startLine = message.isRequest() ? "SIP/2.0 200 OK" : "ACK sip:b@127.0.0.1 SIP/2.0";
    String method = message.isRequest() ? message.method() : "ACK";
    clock.schedule(roundTrip, () -> deliver(startLine, message, method));
  }
}
