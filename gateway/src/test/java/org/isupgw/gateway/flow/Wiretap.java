package org.isupgw.gateway.flow;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isupgw.config.Config;
import org.isupgw.config.SipConfig;
import org.isupgw.isup.Cic;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.IsupCodec;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.lab.phone.SipMessage;

/**
 * Keeps all that enters and leaves the gateway on each circuit and Call-ID, in the order in which
 * the call logic has dealt with it, for the witnesses that look at whole calls.
 */
final class Wiretap {
  /** What may keep a message from being dealt with. */
  enum Outage {
    PROCESS,
    PARTITION,
    LINK
  }

  /** The configuration in force, and its charging tables. */
  record Setting(Config config, RandomTariffs tariffs) {
    /** Only the second peer has TCP. */
    SipConfig.Peer peerOf(SipMessage message) {
      return config.sip().peers().get(message.header("Via").contains("/TCP") ? 1 : 0);
    }
  }

  /** {@code sip} is null on a circuit, and {@code isup} where SIP encloses none. */
  record Seen(Instant at, boolean sent, IsupMessage isup, SipMessage sip, Setting setting) {
    boolean is(MessageType type) {
      return isup != null && isup.type() == type;
    }

    /** The SIP peer at the other end, as it was then configured. */
    SipConfig.Peer peer() {
      return setting.peerOf(sip);
    }

    boolean isRequest(String method) {
      return sip != null && sip.isRequest() && sip.method().equals(method);
    }

    boolean isFinalResponse(String method) {
      return sip != null && sip.status() >= 200 && sip.method().equals(method);
    }

    String body() {
      return sip == null ? "" : new String(sip.body(), ISO_8859_1);
    }
  }

  private static final class Span {
    final Outage kind;
    final Instant from;
    Instant to = Instant.MAX;

    Span(Outage kind, Instant from) {
      this.kind = kind;
      this.from = from;
    }
  }

  private static final IsupCodec CODEC = new IsupCodec(Dialect.GERMAN);
  private static final Pattern ISUP_PART =
      Pattern.compile("application/ISUP.*?\r\n\r\n(.*?)\r\n--", Pattern.DOTALL);

  Setting setting;

  /** When each configuration after the first came into force. */
  private final List<Instant> revisions = new ArrayList<>();

  private final Weather weather;
  private final Map<Object, List<Seen>> lines = new LinkedHashMap<>();

  /** The SIP messages that the present process has had or sent, since a repetition is no news. */
  private final Set<String> known = new HashSet<>();

  private final Set<IsupMessage> unknown = new HashSet<>();
  private final List<Span> outages = new ArrayList<>();
  private final Map<Object, Span> lasting = new HashMap<>();

  Wiretap(Weather weather) {
    this.weather = weather;
  }

  void isup(Cic cic, IsupMessage message, boolean sent) {
    add(cic, new Seen(weather.now(), sent, message, null, setting));
  }

  void sip(SipMessage message, boolean sent) {
    String name = RandomPeer.transaction(message) + message.status() + message.header("To");
    if (message.status() / 100 == 1 || known.add(name)) {
      add(message.callId(), new Seen(weather.now(), sent, enclosed(message), message, setting));
    }
  }

  /** Of a circuit or a Call-ID. */
  List<Seen> on(Object line) {
    return lines.getOrDefault(line, List.of());
  }

  /** All circuits and Call-IDs. */
  Set<Object> lines() {
    return lines.keySet();
  }

  void configure(Setting next) {
    if (setting != null) {
      revisions.add(weather.now());
    }
    setting = next;
  }

  /** Whether one configuration was in force all that time. */
  boolean isUnrevised(Instant from, Instant to) {
    return revisions.stream().allMatch(at -> at.isBefore(from) || at.isAfter(to));
  }

  /** Whether a neighbour has sent this unknown message. */
  boolean hasBrought(IsupMessage message) {
    return unknown.contains(message);
  }

  void set(Outage kind, String where, boolean out) {
    if (out && !lasting.containsKey(kind + where)) {
      outages.add(new Span(kind, weather.now()));
      lasting.put(kind + where, outages.get(outages.size() - 1));
    } else if (!out && lasting.containsKey(kind + where)) {
      lasting.remove(kind + where).to = weather.now();
    }
    if (kind == Outage.PROCESS) {
      known.clear();
    }
  }

  boolean isCalm(Instant from, Instant to) {
    return outages.stream().noneMatch(span -> overlaps(span, from, to));
  }

  boolean had(Outage kind, Instant from, Instant to) {
    return outages.stream().anyMatch(span -> span.kind == kind && overlaps(span, from, to));
  }

  /** The end of the first stretch of that length, from then on, in which a process has run. */
  Instant afterRunning(Instant from, long ms) {
    Instant start = from;
    for (Span span : outages) {
      if (span.kind != Outage.LINK && overlaps(span, start, start.plusMillis(ms))) {
        start = span.to;
      }
    }
    return start.plusMillis(ms);
  }

  private static boolean overlaps(Span span, Instant from, Instant to) {
    return !span.from.isAfter(to) && !span.to.isBefore(from);
  }

  private void add(Object line, Seen seen) {
    List<Seen> its = lines.computeIfAbsent(line, any -> new ArrayList<>());
    if (seen.sent()) {
      its.add(seen);
    } else {
      if (seen.is(MessageType.UNKNOWN)) {
        unknown.add(seen.isup());
      }
      weather.inTurn(() -> its.add(seen));
    }
  }

  /** Null if there is none. */
  static IsupMessage enclosed(SipMessage message) {
    String type = message.body().length == 0 ? "" : message.header("Content-Type");
    byte[] octets = type.startsWith("application/ISUP") ? message.body() : null;
    if (type.startsWith("multipart/")) {
      Matcher part = ISUP_PART.matcher(new String(message.body(), ISO_8859_1));
      octets = part.find() ? part.group(1).getBytes(ISO_8859_1) : null;
    }
    return octets == null ? null : CODEC.decodeBody(octets).orElseThrow();
  }
}
