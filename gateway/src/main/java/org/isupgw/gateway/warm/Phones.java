package org.isupgw.gateway.warm;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.isupgw.sip.wire.Flow;
import org.isupgw.sip.wire.SipWire;

/** The scratch gateway's two SIP peers: one calls, and the other answers. Nothing is ever lost. */
final class Phones implements SipWire {
  static final int GATEWAY_PORT = 5060;
  static final int CALLER_PORT = 5080;
  static final int CALLEE_PORT = 5082;

  static final String SDP =
      """
      v=0\r
      o=- 1 1 IN IP4 127.0.0.1\r
      s=-\r
      c=IN IP4 127.0.0.1\r
      t=0 0\r
      m=audio 4000 RTP/AVP 8 101\r
      a=rtpmap:8 PCMA/8000\r
      a=rtpmap:101 telephone-event/8000\r
      a=fmtp:101 0-15\r
      a=ptime:20\r
      """;

  private static final String SESSION =
      "Content-Type: application/sdp\r\nContent-Length: " + SDP.length() + "\r\n\r\n" + SDP;
  private static final String NO_BODY = "Content-Length: 0\r\n\r\n";
  private static final Duration BETWEEN_CALLS = Duration.ofMillis(20);

  /** Until every transaction has ended (RFC 3261 17). */
  private static final Duration TRANSACTIONS = Duration.ofSeconds(33);

  /** A dialog as one phone sees it. */
  private record Dialog(Flow flow, String target, String own, String far, String callId) {}

  private final Stage stage;
  private final Supplier<Receiver> gateway;
  private final List<Dialog> callers = new ArrayList<>();
  private final List<Dialog> callees = new ArrayList<>();
  private int offered;
  private int answered;
  private int branches;

  Phones(Stage stage, Supplier<Receiver> gateway) {
    this.stage = stage;
    this.gateway = gateway;
  }

  int offered() {
    return offered;
  }

  int answered() {
    return answered;
  }

  /** Makes so many calls, and leaves them up. */
  void call(int calls) {
    Flow flow = new Flow(Flow.Transport.UDP, at(GATEWAY_PORT), at(CALLER_PORT));
    for (int i = 0; i < calls; i++) {
      int id = 1_000_000 + offered++;
      String target = "sip:+49301" + id + "@127.0.0.1;user=phone";
      String own = "<sip:+49402" + id + "@127.0.0.1;user=phone>";
      Dialog dialog = new Dialog(flow, target, own + ";tag=" + id, "<" + target + ">", "c" + id);
      request(dialog, "INVITE", 1, "P-Asserted-Identity: " + own + "\r\n" + SESSION);
      stage.play(BETWEEN_CALLS);
    }
    stage.play(Duration.ofSeconds(1));
  }

  /** Ends all calls: half of them at the callee, and the others at the caller. */
  void hangUp() {
    for (int i = 0; i < callers.size(); i++) {
      Dialog dialog = (i % 2 == 0 && i < callees.size() ? callees : callers).get(i);
      request(dialog, "BYE", 2, NO_BODY);
      stage.play(BETWEEN_CALLS);
    }
    callers.clear();
    callees.clear();
    stage.play(TRANSACTIONS);
  }

  @Override
  public void send(Flow flow, byte[] octets, Consumer<String> failed) {
    String message = new String(octets, ISO_8859_1);
    String from = header(message, "From");
    String to = header(message, "To");
    String callId = header(message, "Call-ID");
    if (message.startsWith("SIP/2.0 200") && header(message, "CSeq").endsWith("INVITE")) {
      Dialog dialog = new Dialog(flow, target(message), from, to, callId);
      answered++;
      callers.add(dialog);
      request(dialog, "ACK", 1, NO_BODY);
    } else if (message.startsWith("INVITE") && !to.contains(";tag=")) {
      String own = to + ";tag=" + branches++;
      callees.add(new Dialog(flow, target(message), own, from, callId));
      respond(flow, message, "180 Ringing", own, NO_BODY);
      respond(flow, message, "200 OK", own, SESSION);
    } else if (!message.startsWith("SIP/") && !message.startsWith("ACK")) {
      respond(flow, message, "200 OK", to, message.contains("\nv=0") ? SESSION : NO_BODY);
    }
  }

  private void request(Dialog dialog, String method, int sequence, String rest) {
    int port = dialog.flow().remote().getPort();
    deliver(
        dialog.flow(),
        method + " " + dialog.target() + " SIP/2.0",
        "Via: SIP/2.0/UDP 127.0.0.1:" + port + ";branch=z9hG4bK" + branches++ + ";rport",
        "Max-Forwards: 70",
        "From: " + dialog.own(),
        "To: " + dialog.far(),
        "Call-ID: " + dialog.callId(),
        "CSeq: " + sequence + " " + method,
        contact(dialog.flow()),
        rest);
  }

  private void respond(Flow flow, String request, String status, String to, String rest) {
    deliver(
        flow,
        "SIP/2.0 " + status,
        "Via: " + header(request, "Via"),
        "From: " + header(request, "From"),
        "To: " + to,
        "Call-ID: " + header(request, "Call-ID"),
        "CSeq: " + header(request, "CSeq"),
        contact(flow),
        rest);
  }

  private void deliver(Flow flow, String... lines) {
    byte[] message = String.join("\r\n", lines).getBytes(ISO_8859_1);
    stage.execute(() -> gateway.get().received(flow, message));
  }

  private static String contact(Flow flow) {
    return "Contact: <sip:127.0.0.1:" + flow.remote().getPort() + ">";
  }

  private static String target(String message) {
    String contact = header(message, "Contact");
    return contact.substring(contact.indexOf('<') + 1, contact.indexOf('>'));
  }

  /** Only for one that the message has. */
  private static String header(String message, String name) {
    int start = message.indexOf("\n" + name + ": ") + name.length() + 3;
    return message.substring(start, message.indexOf('\r', start));
  }

  private static InetSocketAddress at(int port) {
    return new InetSocketAddress(NetUtil.LOCALHOST4, port);
  }
}
