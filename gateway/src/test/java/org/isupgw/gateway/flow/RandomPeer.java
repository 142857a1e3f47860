package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.isupgw.config.Preconditions;
import org.isupgw.lab.phone.SipMessage;
import org.isupgw.sip.wire.Flow;
import org.isupgw.sip.wire.SipWire;

/** A SIP peer with many {@link RandomDialog}s. It answers a repeated request as it did before. */
final class RandomPeer {
  final Weather weather;
  final Flow flow;
  final String hostPort;
  final boolean sipI;
  final SipWitness witness;

  /** Its answer to OPTIONS in a dialog: 481 if that is over, always 200 or 405, or 0 for none. */
  final int toProbes;

  /** Its answer to advice of charge in an INFO: 200, 415 or 501, or 0 for none. */
  final int toAdvice;

  private final MediaWitness mediaWitness;
  private final String name;
  private final Weather.Way in;
  private final Weather.Way out;
  private final Map<String, RandomDialog> dialogs = new LinkedHashMap<>();
  private final Map<String, RandomDialog> invited = new HashMap<>();
  private final Map<String, SipMessage> responses = new HashMap<>();
  private final List<RandomDialog> live = new ArrayList<>();
  private final Repetitions repetitions;
  private final RandomHeaders spelling;

  /** By Via, when it will take each INVITE that it has put aside. */
  private final Map<String, Long> silentUntil = new HashMap<>();

  /** By Call-ID, when a party last left a call of its own accord. */
  private final Map<String, Instant> leftAt = new HashMap<>();

  /** The Call-IDs in which a party has refused, put off or left out what a call needs. */
  final Set<String> awkward = new HashSet<>();

  /** The Call-IDs in which an enclosed message was a reason to release. */
  final Set<String> provoking = new HashSet<>();

  /** Null while no process runs. */
  private SipWire.Receiver gateway;

  private boolean up = true;
  private int unique;

  RandomPeer(
      Weather weather,
      MediaWitness mediaWitness,
      String name,
      Flow.Transport transport,
      String host,
      boolean sipI) {
    this.weather = weather;
    this.mediaWitness = mediaWitness;
    this.name = name;
    this.sipI = sipI;
    witness = new SipWitness(weather);
    repetitions = new Repetitions(this);
    spelling = new RandomHeaders(weather);
    toProbes = weather.chance(70) ? 481 : weather.oneOf(List.of(200, 405, 0));
    toAdvice = weather.chance(60) ? 200 : weather.oneOf(List.of(415, 501, 0));
    hostPort = host + ":5080";
    flow = new Flow(transport, address("127.0.0.1", 5060), address(host, 5080));
    in =
        weather.new Way("SIP", "gateway > " + name, transport.isReliable(), transport.isReliable());
    out =
        weather.new Way("SIP", name + " > gateway", transport.isReliable(), transport.isReliable());
  }

  void connect(SipWire.Receiver receiver) {
    gateway = receiver;
  }

  void disconnect() {
    gateway = null;
    witness.restarted();
    repetitions.gatewayGone();
  }

  /** Nobody is going to tell the parties of this call of its end, so they give up. */
  void giveUp(String callId) {
    witness.excuse(callId);
    mediaWitness.excuse(callId);
    live().stream().filter(dialog -> callId.equals(dialog.callId())).forEach(RandomDialog::hangUp);
  }

  void noteLeft(String callId) {
    leftAt.put(callId, weather.now());
  }

  boolean hasPreconditions() {
    return weather
            .tap
            .setting
            .config()
            .sip()
            .peers()
            .get(flow.transport().isReliable() ? 1 : 0)
            .preconditions()
        != Preconditions.OFF;
  }

  /** One that refuses OPTIONS is asked in another way. */
  boolean answersProbes() {
    return toProbes == 481 || toProbes == 405;
  }

  /** Whether it has left that call, and would say so when asked. */
  boolean isFrank(String callId) {
    return answersProbes()
        && live().stream().noneMatch(dialog -> Objects.equals(dialog.callId(), callId));
  }

  Instant leftAt(String callId) {
    return leftAt.getOrDefault(callId, Instant.MIN);
  }

  /** The dialog that has sent a message. */
  RandomDialog dialogOf(SipMessage own) {
    return dialogs.get(tag(own.header(own.isRequest() ? "From" : "To")));
  }

  void setUp(boolean now) {
    if (up != now) {
      up = now;
      weather.count(now ? "peer up" : "peer down");
      weather.note(() -> name + (now ? " up" : " down"));
      if (!now && flow.transport().isReliable() && gateway != null) {
        weather.inTurn(mediaWitness::cutOff);
        weather.inTurn(witness::cutOff);
        gateway.broken(flow, "Connection reset");
      }
    }
  }

  /** It hears nothing for a while, and then all that was sent meanwhile. */
  void freeze(Duration time) {
    in.stall(time);
  }

  void take(byte[] octets, Consumer<String> failed) {
    SipMessage message = SipMessage.parse(octets).orElseThrow();
    weather.sent(octets);
    witness.sent(message);
    mediaWitness.sent(message);
    weather.tap.sip(message, true);
    if (up) {
      in.carry(() -> brief(message), () -> receive(message));
    } else if (flow.transport().isReliable()) {
      mediaWitness.cutOff();
      weather.clock.schedule(Duration.ZERO, () -> failed.accept("Connection refused"));
    }
  }

  void act() {
    List<RandomDialog> live = live();
    if (weather.chance(live.isEmpty() ? 50 : 20)) {
      newDialog().call();
    } else if (!live.isEmpty()) {
      weather.oneOf(live).act();
    }
  }

  void hangUp() {
    live().forEach(RandomDialog::hangUp);
  }

  List<RandomDialog> live() {
    live.removeIf(RandomDialog::isOver);
    return List.copyOf(live);
  }

  RandomDialog newDialog() {
    String tag = token();
    dialogs.put(tag, new RandomDialog(this, tag));
    live.add(dialogs.get(tag));
    return dialogs.get(tag);
  }

  String token() {
    return name + ++unique;
  }

  void send(SipMessage message) {
    if (!message.isRequest()) {
      responses.put(transaction(message), message);
    }
    if (weather.restarts && dialogOf(message) != null) {
      repetitions.sent(message);
    }
    transmit(message);
    if (gateway == null) {
      weather.clock.schedule(Duration.ZERO, repetitions::gatewayGone);
    }
  }

  /** A datagram reaches whichever process runs by then, but a connection ends with its own. */
  void transmit(SipMessage message) {
    SipWire.Receiver connected = gateway;
    if (up) {
      out.carry(
          () -> brief(message),
          () -> {
            SipWire.Receiver to = gateway;
            if (to != null && (to == connected || !flow.transport().isReliable())) {
              weather.inTurn(() -> witness.delivered(message));
              weather.tap.sip(message, false);
              mediaWitness.deliver(
                  message, () -> to.received(flowOf(message), spelling.octets(message)));
            }
          });
    }
  }

  SipMessage response(SipMessage request, int status) {
    List<String> lines = new ArrayList<>();
    for (String header : List.of("Via", "From", "To", "Call-ID", "CSeq")) {
      lines.add(header + ": " + request.header(header));
    }
    lines.add("Contact: <sip:phone@" + hostPort + ">");
    return new SipMessage("SIP/2.0 " + status + " Whatever", lines, new byte[0]);
  }

  /**
   * A response goes to the listener in its Via (RFC 3261 18.2.2), which a reload may have moved.
   */
  private Flow flowOf(SipMessage own) {
    if (own.isRequest()) {
      return flow;
    }
    int port = Integer.parseInt(own.header("Via").replaceFirst("[^:]*:(\\d+).*", "$1"));
    return new Flow(flow.transport(), address("127.0.0.1", port), flow.remote());
  }

  private void receive(SipMessage message) {
    repetitions.received(message);
    RandomDialog dialog = dialogs.get(tag(message.header(message.isRequest() ? "To" : "From")));
    if (!message.isRequest()) {
      dialog.response(message);
    } else if (responses.containsKey(transaction(message))) {
      send(responses.get(transaction(message)));
    } else if (message.method().equals("CANCEL")) {
      RandomDialog cancelled = invited.get(message.header("Via"));
      send(response(message, cancelled == null ? 481 : 200));
      if (cancelled != null) {
        cancelled.cancelled();
      }
    } else if (dialog != null) {
      dialog.request(message);
    } else if (message.method().equals("INVITE")) {
      takeInvite(message);
    } else if (!message.method().equals("ACK")) {
      send(response(message, 200));
    }
  }

  /** At times it says nothing to an INVITE or its repetitions for a while, and then goes on. */
  private void takeInvite(SipMessage invite) {
    String via = invite.header("Via");
    if (!silentUntil.containsKey(via) && !invited.containsKey(via) && weather.chance(8)) {
      Duration time =
          Duration.ofMillis(
              weather.random.nextInt(weather.oneOf(List.of(2000, 8000, 8000, 40_000))));
      weather.happen("INVITE put aside", via + " for " + time);
      silentUntil.put(via, weather.clock.nanos() + time.toNanos());
      weather.clock.schedule(time, () -> takeInvite(invite));
    } else if (weather.clock.nanos() >= silentUntil.getOrDefault(via, 0L)) {
      invited.computeIfAbsent(via, any -> newDialog()).invited(invite);
    }
  }

  static String tag(String party) {
    int at = party.indexOf(";tag=");
    return at < 0 ? "" : party.substring(at + ";tag=".length());
  }

  static String branch(SipMessage message) {
    String via = message.header("Via");
    return via.substring(via.indexOf("branch=")).split(";", 2)[0];
  }

  static String transaction(SipMessage message) {
    return branch(message) + message.method();
  }

  static String brief(SipMessage message) {
    String body = new String(message.body(), ISO_8859_1);
    return String.join(
        " | ",
        message.startLine(),
        message.header("CSeq"),
        tag(message.header("From")) + " " + tag(message.header("To")),
        message.header("RSeq") + message.header("RAck") + message.header("Reason"),
        message.header("P-Early-Media"),
        Description.in(body).map(Description::toString).orElse("")
            + (message.toString().contains("/ISUP") ? " ISUP" : "")
            + (message.toString().contains(Parts.UNKNOWN_TYPE) ? " unknown part" : ""));
  }

  private static InetSocketAddress address(String host, int port) {
    return new InetSocketAddress(NetUtil.createInetAddressFromIpAddressString(host), port);
  }
}
