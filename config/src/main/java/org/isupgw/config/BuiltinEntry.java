package org.isupgw.config;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.isupgw.config.MediaGatewayConfig.Rtp;
import org.isupgw.config.MediaGatewayConfig.Span;
import org.isupgw.config.MediaGatewayConfig.Tones;
import org.isupgw.config.Parsers.Range;
import org.isupgw.isup.Cic;

/** Reads a media gateway with {@code protocol: builtin}. */
final class BuiltinEntry implements GatewayEntry {
  private static final int LAST_SPAN = Cic.MAX / Channels.TIMESLOTS;
  private static final List<Integer> ALL_TIMESLOTS = IntStream.rangeClosed(1, 31).boxed().toList();
  private static final Parser<Integer> FRAMES = Parsers.integer(1, 256);

  /** An Ethernet payload less the IPv6 and UDP headers and the control word. */
  private static final int LARGEST_PAYLOAD = 1500 - 40 - 8 - 4;

  /** What the rest of the file says, from which defaults and relative paths follow. */
  record Site(InetAddress sipAddress, String countryCode, Path baseDir) {
    Tones tones() {
      return switch (countryCode) {
        case "49" -> Tones.DE;
        case "36" -> Tones.HU;
        default -> Tones.ITU;
      };
    }
  }

  /** A setting, with the place to blame if it does not work out for some span. */
  private record Setting<T>(T value, Place place) {
    static <T> Setting<T> of(Value given, T fallback, Parser<T> parser) {
      return new Setting<>(given.or(fallback, parser), given.place());
    }

    static <T> Optional<Setting<T>> ifGiven(Value given, Parser<T> parser) {
      return given.as(parser).map(value -> new Setting<>(value, given.place()));
    }
  }

  /** What an entry of {@code spans} overrides. */
  private record SpanEntry(
      Optional<Setting<InetSocketAddress>> listen,
      Optional<Setting<InetSocketAddress>> address,
      Optional<Setting<Integer>> frames,
      List<Integer> timeslots) {
    static final SpanEntry NONE =
        new SpanEntry(Optional.empty(), Optional.empty(), Optional.empty(), ALL_TIMESLOTS);
  }

  private final Listeners listeners;
  private final Rtp rtp;
  private final Duration holdOff;
  private final Tones tones;
  private final Map<String, short[]> announcements;
  private final Setting<InetSocketAddress> listen;
  private final Setting<InetSocketAddress> address;
  private final Setting<Integer> frames;
  private final Map<Integer, SpanEntry> spanEntries = new HashMap<>();
  private final SortedMap<Integer, Span> spans = new TreeMap<>();
  private final Map<Integer, Place> owners = new HashMap<>();

  BuiltinEntry(Section entry, Site site, Listeners listeners) {
    this.listeners = listeners;
    rtp = rtp(entry.optional("rtp").section(), site.sipAddress());
    holdOff = entry.optional("holdOff").or(Duration.ofMillis(2500), Parsers::interval);
    tones = entry.optional("tones").or(site.tones(), Parsers.choice(Tones.class));
    announcements = AnnouncementFolder.read(entry.optional("announcements"), site.baseDir());
    listen = Setting.of(entry.optional("listen"), Addresses.loopback(2142), Addresses::local);
    address = Setting.of(entry.optional("address"), Addresses.loopback(3142), Addresses::remote);
    frames = Setting.of(entry.optional("framesPerPacket"), 8, FRAMES);
    entry.optional("spans").sections().forEach(this::readSpan);
  }

  private static Rtp rtp(Section rtp, InetAddress sipAddress) {
    Value address = rtp.optional("address");
    if (!address.isPresent() && sipAddress.isAnyLocalAddress()) {
      address.error(
          "RTP needs a real address to offer, and the first of sip.listen is a wildcard",
          "give the built-in entry of mediaGateways rtp: {address: HOST}, or listen on a real address");
    }
    Range ports = rtp.optional("ports").or(new Range(20_000, 29_999), BuiltinEntry::rtpPorts);
    InetAddress own = address.or(sipAddress, Addresses::reachableHost);
    InetAddress advertise = rtp.optional("advertise").or(own, Addresses::reachableHost);
    boolean latching = rtp.optional("latching").or(false, Parsers::flag);
    Duration timeout = rtp.optional("timeout").or(Duration.ofSeconds(60), BuiltinEntry::timeout);
    return new Rtp(own, advertise, ports.first(), ports.last(), latching, timeout);
  }

  private static Duration timeout(String text) throws BadValue {
    if (text.equalsIgnoreCase("off")) {
      return Duration.ZERO;
    }
    Duration timeout = Parsers.duration(text);
    if (timeout.toSeconds() < 1) {
      throw new BadValue(BadValue.quote(text) + " is too short", "use at least 1s, or off");
    }
    return timeout;
  }

  private static Range rtpPorts(String text) throws BadValue {
    Range ports = Parsers.range(1024, Addresses.LAST_PORT).parse(text);
    if (ports.first() + ports.first() % 2 >= ports.last()) {
      throw new BadValue(
          BadValue.quote(text) + " has no room for a call",
          "give two ports a call, as in 20000-29999");
    }
    return ports;
  }

  private void readSpan(Section entry) {
    Value number = entry.required("span", "0");
    List<Integer> timeslots = Parsers.numbers(entry.optional("timeslots"), 1, 31);
    SpanEntry read =
        new SpanEntry(
            Setting.ifGiven(entry.optional("listen"), Addresses::local),
            Setting.ifGiven(entry.optional("address"), Addresses::remote),
            Setting.ifGiven(entry.optional("framesPerPacket"), FRAMES),
            timeslots.isEmpty() ? ALL_TIMESLOTS : timeslots);
    Optional<Integer> span = number.as(Parsers.integer(0, LAST_SPAN));
    if (span.isPresent() && spanEntries.putIfAbsent(span.get(), read) != null) {
      number.error("span " + span.get() + " is listed twice", "keep one entry for it");
    }
  }

  @Override
  public Optional<Endpoints> endpoints(Section circuits) {
    return Optional.of(circuits.optional("endpoint").or(Endpoints.LABELS, Endpoints::any));
  }

  @Override
  public void attach(List<Channels.Channel> channels, Endpoints endpoints, Section circuits) {
    Place place = circuits.optional("cics").place();
    for (Channels.Channel at : channels) {
      String channel = at.describe();
      if (at.span() > LAST_SPAN) {
        place.error(
            channel + ", but the last span is " + LAST_SPAN, "use a second entry in mediaGateways");
        return;
      }
      Span span = spans.computeIfAbsent(at.span(), this::resolve);
      int timeslot = at.timeslot();
      if (!span.timeslots().contains(timeslot)) {
        place.error(
            channel
                + (timeslot == 0
                    ? ", which carries the framing"
                    : ", which is not among its timeslots"),
            timeslot == 0 ? Channels.OFF_FRAMING : "leave it out, or add it under spans");
        return;
      }
      Place first = owners.putIfAbsent(at.span() * Channels.TIMESLOTS + timeslot, place);
      if (first != null) {
        place.error(
            channel + ", which " + first.describe() + " also uses",
            "use other CICs, or move these, as in span: 8");
        return;
      }
    }
  }

  private Span resolve(int number) {
    SpanEntry entry = spanEntries.getOrDefault(number, SpanEntry.NONE);
    Setting<InetSocketAddress> own = entry.listen().orElseGet(() -> shifted(listen, number));
    Setting<InetSocketAddress> remote = entry.address().orElseGet(() -> shifted(address, number));
    Setting<Integer> perPacket = entry.frames().orElse(frames);
    listeners.claim("udp", own.value(), own.place());
    Addresses.checkReach(own.value(), remote.value(), own.place());
    int most = LARGEST_PAYLOAD / entry.timeslots().size();
    if (perPacket.value() > most) {
      perPacket.place().error("the packets would not fit an Ethernet frame", "use at most " + most);
    }
    return new Span(number, own.value(), remote.value(), entry.timeslots(), perPacket.value());
  }

  /** Span n is n ports above the base, unless the system is to choose. */
  private static Setting<InetSocketAddress> shifted(Setting<InetSocketAddress> base, int span) {
    int port = base.value().getPort();
    if (port + span > Addresses.LAST_PORT) {
      base.place().error("span " + span + " would be at port " + (port + span), "use a lower port");
      port = 0;
    }
    return new Setting<>(
        new InetSocketAddress(base.value().getAddress(), port == 0 ? 0 : port + span),
        base.place());
  }

  @Override
  public Optional<MediaGatewayConfig> finish(String name) {
    return Optional.of(
        new MediaGatewayConfig.Builtin(
            name, rtp, List.copyOf(spans.values()), holdOff, tones, announcements));
  }
}
