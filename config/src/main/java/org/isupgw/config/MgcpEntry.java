package org.isupgw.config;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Reads a media gateway with {@code protocol: mgcp}, and the keys that H.248 has too. */
final class MgcpEntry implements GatewayEntry {
  private static final String EVENTS = "telephone-event";
  private static final List<String> DEFAULT_CODECS = List.of("PCMA", "PCMU", "CLEARMODE", EVENTS);
  private static final List<String> CODECS =
      List.of("PCMA", "PCMU", "G722", "G723", "G729", "GSM", "CLEARMODE", EVENTS);

  /** The wildcard "any of" as the last term (RFC 3435 2.1.2), after a term that sets them apart. */
  private static final Parser<String> RESOURCE_ENDPOINT =
      Parsers.matching(
          "[!-~&&[^@*$\\[]]{1,250}/\\$@[!-~&&[^@*$]]{1,255}",
          "a name for any of the gateway's announcement or IVR endpoints",
          "end it with /$ before the @, as in \"ivr/$@mg1\"");

  private record Owner(int cic, Place place) {}

  private final Optional<InetSocketAddress> address;
  private final Optional<InetSocketAddress> listen;
  private final Duration auditInterval;
  private final Duration keepCalls;
  private final List<String> codecs;
  private final boolean t38;
  private String resourceEndpoint = "";

  /** By name in lower case: endpoint names are case-insensitive (RFC 3435 2.1.1). */
  private final Map<String, Owner> owners = new HashMap<>();

  MgcpEntry(Section entry, Listeners listeners) {
    this(entry, listeners, "udp", 2427, 2727);
    resourceEndpoint = entry.optional("resourceEndpoint").or("", RESOURCE_ENDPOINT);
  }

  MgcpEntry(Section entry, Listeners listeners, String transport, int usualPort, int ownPort) {
    address = entry.required("address", "127.0.0.1:" + usualPort).as(Addresses::remote);
    Value own = entry.optional("listen");
    listen = own.isPresent() ? own.as(Addresses::local) : Optional.of(Addresses.loopback(ownPort));
    auditInterval = entry.optional("auditInterval").or(Duration.ofSeconds(5), Parsers::interval);
    keepCalls = entry.optional("keepCalls").or(Duration.ofMinutes(5), Parsers::interval);
    List<String> given = entry.optional("codecs").list(Parsers.word(CODECS));
    codecs = given.isEmpty() ? DEFAULT_CODECS : given.stream().distinct().toList();
    if (codecs.equals(List.of(EVENTS))) {
      entry
          .optional("codecs")
          .place()
          .error(EVENTS + " carries no audio", "add a codec, such as PCMA");
    }
    t38 = entry.optional("t38").or(false, Parsers::flag);
    listen.ifPresent(socket -> listeners.claim(transport, socket, own.place()));
    if (listen.isPresent() && address.isPresent()) {
      Addresses.checkReach(listen.get(), address.get(), own.place());
    }
  }

  @Override
  public Optional<Endpoints> endpoints(Section circuits) {
    return circuits.required("endpoint", "\"ds/e1-{span}/{timeslot}@mg1\"").as(Endpoints::mgcp);
  }

  @Override
  public void attach(List<Channels.Channel> channels, Endpoints endpoints, Section circuits) {
    Place place = circuits.optional("endpoint").place();
    if (endpoints.namesTimeslots() || new Channels(circuits).areGiven()) {
      channels.stream()
          .filter(channel -> channel.timeslot() == 0)
          .findFirst()
          .ifPresent(
              channel ->
                  place.warn(
                      "%s (%s), which carries the framing of an E1"
                          .formatted(channel.describe(), endpoints.of(channel)),
                      Channels.OFF_FRAMING));
    }
    for (Channels.Channel channel : channels) {
      int cic = channel.cic();
      String endpoint = endpoints.of(channel);
      if (isResource(endpoint)) {
        place.error(
            "the endpoint %s of CIC %d is among those of resourceEndpoint".formatted(endpoint, cic),
            "let resourceEndpoint name only endpoints that no circuit has");
        return;
      }
      Owner first = owners.putIfAbsent(endpoint.toLowerCase(Locale.ROOT), new Owner(cic, place));
      if (first != null) {
        place.error(
            "CIC %d would share the endpoint %s with CIC %d of %s"
                .formatted(cic, endpoint, first.cic(), first.place().describe()),
            "use a pattern that gives each circuit its own, with {span} and {timeslot} or {cic}");
        return;
      }
    }
  }

  private boolean isResource(String endpoint) {
    int wildcard = resourceEndpoint.indexOf('$');
    return wildcard > 0 && endpoint.regionMatches(true, 0, resourceEndpoint, 0, wildcard);
  }

  @Override
  public Optional<MediaGatewayConfig> finish(String name) {
    return address.flatMap(
        remote ->
            listen.map(
                own ->
                    new MediaGatewayConfig.Mgcp(
                        name,
                        remote,
                        own,
                        auditInterval,
                        codecs,
                        t38,
                        resourceEndpoint,
                        keepCalls)));
  }
}
