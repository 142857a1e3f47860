package org.isupgw.lab.phone;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.isupgw.lab.Inbox;
import org.isupgw.lab.Trace;
import org.isupgw.sdp.Media;
import org.jspecify.annotations.Nullable;

/**
 * A scriptable SIP user agent on plain sockets. It shares no code with the gateway's SIP stack, so
 * it is an independent reader of what that sends.
 *
 * <p>By itself it only answers OPTIONS, with 481 in a dialogue that is over, acknowledges refusals
 * and absorbs retransmissions. It does not retransmit.
 */
public final class TestPhone implements AutoCloseable {
  /** The number that calls come from unless the script sets another From. */
  public static final String NUMBER = "+4940555100";

  private static final int MAX_CALLS = 4096;

  /** What carries the phone's messages. */
  public enum Transport {
    UDP,
    TCP
  }

  private final Transport transport;
  private final Wire wire;
  private final InetSocketAddress gateway;
  private final Trace trace = new Trace();
  private final Inbox<PhoneCall> incoming = new Inbox<>();
  private final Inbox<SipMessage> strays = new Inbox<>();
  private final Map<String, PhoneCall> calls = new LinkedHashMap<>(16, 0.75f, true);
  private volatile boolean answersOptions = true;

  private TestPhone(Transport transport, Wire wire, InetSocketAddress gateway) {
    this.transport = transport;
    this.wire = wire;
    this.gateway = gateway;
  }

  /** A phone that listens on {@code local} (port 0 for any) and sends to {@code gateway}. */
  public static TestPhone open(
      Transport transport, InetSocketAddress local, InetSocketAddress gateway) throws IOException {
    Wire wire =
        transport == Transport.UDP ? new UdpWire(local, gateway) : new TcpWire(local, gateway);
    TestPhone phone = new TestPhone(transport, wire, gateway);
    wire.start(phone::receive);
    return phone;
  }

  public InetSocketAddress address() {
    return wire.address();
  }

  public Trace trace() {
    return trace;
  }

  /** With false, OPTIONS requests are strays, so a gateway that probes finds the phone down. */
  public void answersOptions(boolean automatically) {
    answersOptions = automatically;
  }

  /** Calls a number with an offer of one stream. */
  public PhoneCall invites(String number, Media offer) {
    return sends(request("INVITE", number).withSdp(offer));
  }

  /** A request outside any dialogue, to be changed at will and given to {@link #sends}. */
  public SipMessage request(String method, String number) {
    String uri = "sip:" + number + "@" + hostPort(gateway) + ";user=phone";
    return newRequest(method, uri)
        .plus("From", "<sip:" + NUMBER + "@" + hostPort(address()) + ";user=phone>;tag=" + token())
        .plus("To", "<" + uri + ">")
        .plus("Call-ID", token())
        .plus("CSeq", "1 " + method)
        .plus("Contact", contact());
  }

  /** Sends a first request; all that comes with its Call-ID goes to the result. */
  public PhoneCall sends(SipMessage request) {
    PhoneCall call = remember(new PhoneCall(this, request, true));
    call.sends(request);
    return call;
  }

  /** Sends octets as they are. Any reply is a {@linkplain #expectsStray stray}. */
  public void sendsRaw(byte[] octets) {
    transmit(octets.length + " raw octets", octets, wire::send);
  }

  /** The next incoming call. */
  public PhoneCall expectsCall() {
    return incoming.take("the phone expected an INVITE", Inbox.PATIENCE);
  }

  /** The next incoming call, if one comes in time. */
  public Optional<PhoneCall> nextCall(Duration wait) {
    return incoming.poll(wait);
  }

  /** The next message that belongs to no call. */
  public SipMessage expectsStray() {
    return strays.take("the phone expected a message outside any call", Inbox.PATIENCE);
  }

  @Override
  public void close() throws IOException {
    wire.close();
  }

  SipMessage newRequest(String method, String uri) {
    String via = "SIP/2.0/" + transport + " " + hostPort(address()) + ";branch=z9hG4bK" + token();
    return SipMessage.starting(method + " " + uri + " SIP/2.0")
        .plus("Via", via)
        .plus("Max-Forwards", "70");
  }

  String contact() {
    return "<sip:" + hostPort(address()) + (transport == Transport.TCP ? ";transport=tcp>" : ">");
  }

  void transmit(SipMessage message, Wire.@Nullable Way way) {
    transmit(message.label(), message.octets(), way != null ? way : wire::send);
  }

  static String token() {
    return UUID.randomUUID().toString().substring(19).replace("-", "");
  }

  private void transmit(String label, byte[] octets, Wire.Way way) {
    trace.sent(label, octets);
    try {
      way.send(octets);
    } catch (IOException e) {
      throw new UncheckedIOException("the phone could not send " + label, e);
    }
  }

  private void receive(byte[] octets, Wire.Way back) {
    Optional<SipMessage> message = SipMessage.parse(octets);
    trace.received(message.map(SipMessage::label).orElse("not SIP"), octets);
    try {
      message.ifPresent(m -> dispatch(m, back));
    } catch (UncheckedIOException e) {
      // An automatic reply found its connection gone; the script will miss what follows.
      trace.sent("(not delivered)", new byte[0]);
    }
  }

  private void dispatch(SipMessage message, Wire.Way back) {
    PhoneCall known = recall(message.callId());
    boolean probe = answersOptions && message.isRequest() && message.method().equals("OPTIONS");
    if (probe && message.header("To").contains(";tag=")) {
      // RFC 3261 12.2.2.
      int status = known != null && !known.isOver() ? 200 : 481;
      transmit(new PhoneCall(this, message, false).response(message, status), back);
    } else if (known != null) {
      known.receive(message, back);
    } else if (message.isRequest() && message.method().equals("INVITE")) {
      PhoneCall call = remember(new PhoneCall(this, message, false));
      call.receive(message, back);
      call.expects("INVITE");
      incoming.add(call);
    } else if (probe) {
      transmit(new PhoneCall(this, message, false).response(message, 200), back);
    } else {
      strays.add(message);
    }
  }

  private synchronized PhoneCall remember(PhoneCall call) {
    if (calls.size() == MAX_CALLS) {
      calls.remove(calls.keySet().iterator().next());
    }
    calls.put(call.invite().callId(), call);
    return call;
  }

  private synchronized @Nullable PhoneCall recall(String callId) {
    return calls.get(callId);
  }

  private static String hostPort(InetSocketAddress address) {
    String host = address.getAddress().getHostAddress();
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort();
  }
}
