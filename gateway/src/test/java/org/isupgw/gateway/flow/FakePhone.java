package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Media;

/** A SIP peer that does only what its test says. It speaks within its latest call. */
final class FakePhone {
  static final Media AUDIO = Media.audio("127.0.0.8", 4000, List.of(Codec.PCMA));

  final Deque<SipMessage> inbox = new ArrayDeque<>();

  /** The latest INVITE, whoever sent it. */
  SipMessage invite;

  private final String transport;
  private final String hostPort;
  private final Consumer<byte[]> wire;
  private String local;
  private String remote;
  private String callId;
  private int sequence;
  private int unique;

  /** Lets the gateway finish the event in hand, at whose end its messages leave. */
  Runnable settle = () -> {};

  FakePhone(String transport, String hostPort, Consumer<byte[]> wire) {
    this.transport = transport;
    this.hostPort = hostPort;
    this.wire = wire;
  }

  /** The INVITE of a new call, without a body and not yet sent. */
  SipMessage newInvite(String number) {
    local = "<sip:+4940555100@" + hostPort + ">;tag=phone";
    remote = "<sip:" + number + "@127.0.0.1>";
    callId = "call" + ++unique + "@" + hostPort;
    return request("INVITE").withStartLine("INVITE sip:" + number + "@127.0.0.1 SIP/2.0");
  }

  /** Sends the INVITE of a new call, and takes the 100. */
  void invites(SipMessage request) {
    sends(request);
    expects(100);
  }

  void invites(String number) {
    invites(newInvite(number).withSdp(AUDIO));
  }

  /** The next request of the call, not yet sent. */
  SipMessage request(String method) {
    return new SipMessage(
        method + " sip:127.0.0.1:5060 SIP/2.0",
        List.of(
            "Via: SIP/2.0/" + transport + " " + hostPort + ";branch=z9hG4bK" + ++unique,
            "Max-Forwards: 70",
            "From: " + local,
            "To: " + remote,
            "Call-ID: " + callId,
            "CSeq: " + (method.equals("ACK") ? sequenceOf(invite) : ++sequence) + " " + method,
            "Contact: <sip:phone@" + hostPort + ">"),
        new byte[0]);
  }

  /** A response, not yet sent. */
  SipMessage response(SipMessage request, int status) {
    List<String> lines = new ArrayList<>();
    for (String name : List.of("Via", "From", "To", "Call-ID", "CSeq")) {
      String value = request.header(name);
      boolean untagged = name.equals("To") && !value.contains(";tag=") && status != 100;
      lines.add(name + ": " + value + (untagged ? ";tag=phone" : ""));
    }
    lines.add("Contact: <sip:phone@" + hostPort + ">");
    return new SipMessage("SIP/2.0 " + status + " Whatever", lines, new byte[0]);
  }

  FakePhone sends(SipMessage message) {
    if (message.isRequest() && message.method().equals("INVITE")) {
      invite = message;
    }
    return sendsRaw(message.octets());
  }

  FakePhone sendsRaw(byte[] octets) {
    wire.accept(octets);
    return this;
  }

  SipMessage expects(int status) {
    SipMessage response = next(Integer.toString(status));
    assertThat(response.startLine()).startsWith("SIP/2.0 " + status + " ");
    if (response.method().equals("INVITE") && response.callId().equals(callId)) {
      remote = response.header("To");
    }
    return response;
  }

  SipMessage expects(String method) {
    SipMessage request = next(method);
    assertThat(request.startLine()).startsWith(method + " ");
    if (method.equals("INVITE")) {
      invite = request;
      local = response(request, 200).header("To");
      remote = request.header("From");
      callId = request.callId();
    }
    return request;
  }

  /** Expects a failure response to the INVITE, perhaps repeated, and acknowledges it. */
  SipMessage expectsFailure(int status) {
    SipMessage response = expects(status);
    inbox.removeIf(again -> again.toString().equals(response.toString()));
    sends(sameTransaction("ACK").with("To", response.header("To")));
    return response;
  }

  /** Expects a request, and answers 200. */
  SipMessage accepts(String method) {
    SipMessage request = expects(method);
    sends(response(request, 200));
    return request;
  }

  FakePhone replies(int status) {
    return sends(response(invite, status));
  }

  void refuses(int status) {
    replies(status).expects("ACK");
  }

  void answers() {
    sends(response(invite, 200).withSdp(AUDIO)).expects("ACK");
  }

  void acks() {
    sends(request("ACK"));
  }

  void hangsUp() {
    sends(request("BYE")).expects(200);
  }

  void cancels() {
    sends(sameTransaction("CANCEL")).expects(200);
    expectsFailure(487);
  }

  /** The CANCEL or the failure ACK of the latest INVITE, not yet sent. */
  SipMessage sameTransaction(String method) {
    return new SipMessage(
            method + " " + invite.requestUri() + " SIP/2.0", invite.lines(), new byte[0])
        .without("Content-Type")
        .with("CSeq", sequenceOf(invite) + " " + method);
  }

  /** Empties the inbox, and returns the start of each message in it: a method or a status. */
  List<String> drain() {
    List<String> all =
        inbox.stream().map(m -> m.isRequest() ? m.method() : Integer.toString(m.status())).toList();
    inbox.clear();
    return all;
  }

  void expectsNothing() {
    settle.run();
    assertThat(inbox).as("messages to " + hostPort).isEmpty();
  }

  private SipMessage next(String wanted) {
    settle.run();
    assertThat(inbox).as("messages to " + hostPort + ", expecting " + wanted).isNotEmpty();
    return inbox.remove();
  }

  private static String sequenceOf(SipMessage message) {
    return message.header("CSeq").replaceAll(" .*", "");
  }
}
