package org.isupgw.lab.load;

import io.netty.util.NetUtil;
import java.net.SocketAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * A SIP peer over UDP that calls and is called. It sends only to the gateway's address and to where
 * a message came from, never to an address named in one.
 */
final class SipPeer {
  final Calls calls;
  final SocketAddress gateway;
  final String host;
  final String gatewayHost;
  final String contact;

  /** The headers and body of an offer or an answer. */
  final String session;

  /** Keeps our Call-IDs and branches apart from those of an earlier generator. */
  final String nonce = Long.toString(System.nanoTime() & Long.MAX_VALUE, Character.MAX_RADIX);

  private final BiConsumer<String, SocketAddress> wire;
  private final Map<String, SipEnd> ends = new HashMap<>();
  private final Recent byes = new Recent();
  private long branches;

  SipPeer(Site site, String sdp, Calls calls, BiConsumer<String, SocketAddress> wire) {
    this.calls = calls;
    this.wire = wire;
    gateway = site.gatewaySip();
    host = NetUtil.toSocketAddressString(site.sip());
    gatewayHost = NetUtil.toSocketAddressString(site.gatewaySip());
    contact = "Contact: <sip:load@" + host + ">\r\n";
    session =
        contact
            + "Content-Type: application/sdp\r\nContent-Length: "
            + sdp.length()
            + "\r\n\r\n"
            + sdp;
  }

  int dialogs() {
    return ends.size();
  }

  void dial(Call call) {
    SipCaller caller = new SipCaller(this, call);
    ends.put(caller.callId, caller);
    call.placedBy(caller);
    caller.invite();
  }

  void receive(String datagram, SocketAddress source) {
    SipText message = new SipText(datagram);
    if (message.callId.isEmpty() || message.cseq.isEmpty()) {
      return;
    }
    SipEnd end = ends.get(message.callId);
    if (message.status == 0) {
      if (end == null) {
        outsideDialog(message, source);
      } else {
        end.request(message, source);
      }
    } else if (end != null) {
      end.response(message, source);
    } else if (message.status >= 200 && message.method().equals("INVITE")) {
      acknowledge(message, source);
    }
  }

  /** RFC 3261 13.2.2.4 and 17.1.1.3; the response has all that its ACK needs. */
  void acknowledge(SipText response, SocketAddress source) {
    String start =
        response.status < 300
            ? SipText.uri(response.contact) + " SIP/2.0\r\n" + via() + response.routes()
            : SipText.uri(response.to) + " SIP/2.0\r\n" + response.vias;
    send(
        "ACK "
            + start
            + parties(response.from, response.to, response.callId)
            + "CSeq: 1 ACK\r\n"
            + SipText.NO_BODY,
        source);
  }

  void acceptBye(SipText bye, SocketAddress source) {
    String response = bye.response("200 OK", SipText.NO_BODY);
    byes.put(bye.callId, response);
    send(response, source);
  }

  /** A Via header with a new branch. */
  String via() {
    branches++;
    return "Via: SIP/2.0/UDP " + host + ";branch=z9hG4bK" + nonce + "." + branches + "\r\n";
  }

  static String parties(String from, String to, String callId) {
    return "Max-Forwards: 70\r\nFrom: "
        + from
        + "\r\nTo: "
        + to
        + "\r\nCall-ID: "
        + callId
        + "\r\n";
  }

  void send(String message, SocketAddress to) {
    wire.accept(message, to);
  }

  void forget(SipEnd end) {
    ends.remove(end.callId);
  }

  private void outsideDialog(SipText request, SocketAddress source) {
    String method = request.method();
    String repeated = method.equals("BYE") ? byes.get(request.callId) : null;
    if (repeated != null) {
      send(repeated, source);
    } else if (method.equals("INVITE") && !request.inDialog()) {
      SipCallee callee = new SipCallee(this, request, source);
      ends.put(callee.callId, callee);
      callee.take(request);
    } else if (method.equals("OPTIONS") && !request.inDialog()) {
      send(request.response("200 OK", SipText.NO_BODY), source);
    } else if (!method.equals("ACK")) {
      send(request.response("481 No Such Call", SipText.NO_BODY), source);
    }
  }
}
