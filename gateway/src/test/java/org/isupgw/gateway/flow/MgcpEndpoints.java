package org.isupgw.gateway.flow;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isupgw.gateway.flow.Description.Format;
import org.isupgw.gateway.flow.Description.Stream;
import org.isupgw.gateway.flow.RandomMedia.Playing;
import org.isupgw.isup.Cic;
import org.isupgw.lab.media.MgcpEvents;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.media.mgcp.MgcpMessage.Response;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Direction;

/**
 * The endpoints "ds/CIC@mg1" and "ivr/N@mg1" of a simulated MGCP gateway, which does each command
 * at most once.
 */
final class MgcpEndpoints {
  static final String RESOURCES = "ivr/$@mg1";
  private static final Pattern KEY = Pattern.compile("D/(?:dd\\(dg=)?(.).*");
  private static final String ALL_RESOURCES = "ivr/*@mg1";
  static final List<Codec> CODECS =
      List.of(Codec.PCMA, Codec.PCMU, Codec.CLEARMODE, Codec.TELEPHONE_EVENT);

  private static final List<Format> FORMATS =
      CODECS.stream().map(codec -> new Format("" + codec.payloadType(), codec.name())).toList();

  private static final class Connection {
    final String endpoint;
    final String call;
    final String id;
    final int port;
    Stream own;
    Stream far;

    Connection(Command creation, String endpoint, String id, int port) {
      this.port = port;
      this.endpoint = endpoint;
      call = creation.parameter("C");
      this.id = id;
    }

    boolean isMeantBy(Command command) {
      boolean all = command.endpoint().equals(ALL_RESOURCES) && isResource(endpoint);
      return (all || endpoint.equals(command.endpoint()))
          && List.of("", call).contains(command.parameter("C"))
          && List.of("", id).contains(command.parameter("I"));
    }
  }

  /** The per cent of creations and changes that it refuses. */
  int refusePercent;

  private final Weather weather;
  private final List<Connection> connections = new ArrayList<>();
  private final MgcpEvents events = new MgcpEvents();
  private final Consumer<Command> notify;
  private final Map<Integer, Response> history = new HashMap<>();

  /** If not, a stray connection stays beside the next call's, and only a sweep finds it. */
  private final boolean oneToAnEndpoint;

  private final Set<Integer> deleted = new HashSet<>();
  private final Set<Integer> refused = new HashSet<>();

  /** By endpoint, the transaction id of its newest request for signals. */
  private final Map<String, Integer> newestRequests = new HashMap<>();

  /**
   * The endpoints whose last request was overtaken on its way, until the call agent repeats its
   * own.
   */
  private final Set<String> overtaken = new HashSet<>();

  /** By endpoint, when it last lost a connection or refused a command. */
  private final Map<String, Instant> failures = new HashMap<>();

  private int lastConnection;

  /** {@code notify} sends the NTFY of an event that has waited in quarantine. */
  MgcpEndpoints(Weather weather, Consumer<Command> notify) {
    this.notify = notify;
    this.weather = weather;
    oneToAnEndpoint = weather.chance(50);
  }

  static boolean playsKey(Command command) {
    return KEY.matcher(command.parameter("S")).find();
  }

  /** A command leaves the call agent for the first time. */
  void noteKey(Command command) {
    Matcher key = KEY.matcher(command.parameter("S"));
    List<Connection> its = on(command.endpoint());
    if (key.find() && !its.isEmpty()) {
      weather.keys.played(its.get(its.size() - 1).port, key.group(1).charAt(0));
    }
  }

  Response respond(Command command) {
    return history.computeIfAbsent(command.transaction(), id -> carryOut(command));
  }

  /** The NTFY of what the endpoint listens for: the check tone, an end, a key or a fax. */
  Optional<Command> observe(String endpoint, boolean fax) {
    List<String> possible = new ArrayList<>(List.of("T/co1", "A/oc"));
    if (fax) {
      possible.addAll(List.of("fxr/t38(start)", "G/oc", "T/oc"));
    }
    if (events.hearsDigits(endpoint) && weather.chance(70)) {
      char key = "0123456789*#".charAt(weather.random.nextInt(12));
      on(endpoint).forEach(connection -> weather.keys.heard(connection.port, key));
      possible.add(0, "D/" + key);
    }
    Optional<Command> notification =
        possible.stream()
            .filter(event -> events.detects(endpoint, event))
            .findFirst()
            .flatMap(event -> events.observe(endpoint, event));
    notification.ifPresent(
        told -> weather.count("NTFY " + told.parameter("O").replaceAll("D/.", "D")));
    return notification;
  }

  /** The endpoints of the resources that stand. */
  List<String> resources() {
    return connections.stream().map(c -> c.endpoint).filter(MgcpEndpoints::isResource).toList();
  }

  /** Loses a connection, and returns the DLCX that says so. */
  Optional<Command> drop(String endpoint) {
    Optional<Connection> lost = on(endpoint).stream().findFirst();
    lost.ifPresent(connections::remove);
    failures.put(endpoint, weather.now());
    return lost.map(c -> Command.of("DLCX", endpoint).with("C", c.call).with("I", c.id));
  }

  void forget(Predicate<String> endpoints) {
    connections.stream()
        .map(c -> c.endpoint)
        .filter(endpoints)
        .forEach(name -> failures.put(name, weather.now()));
    connections.removeIf(connection -> endpoints.test(connection.endpoint));
    events.forget(endpoints);
  }

  Instant failedAt(Cic cic) {
    return failures.getOrDefault("ds/" + cic.value() + "@mg1", Instant.MIN);
  }

  /** The call agent's next process begins its transaction ids anywhere. */
  void agentRestarted() {
    newestRequests.clear();
  }

  int size() {
    return connections.size();
  }

  /** The connection at that port, if its endpoint is at rest. */
  Optional<RandomMedia.Connection> at(int port, Predicate<String> atRest) {
    return connections.stream()
        .filter(connection -> connection.port == port && atRest.test(connection.endpoint))
        .filter(connection -> !overtaken.contains(connection.endpoint))
        .findFirst()
        .map(
            c ->
                RandomMedia.Connection.of(
                    c.own, c.far, playing(c.endpoint), isResource(c.endpoint)));
  }

  boolean wasDeleted(int port) {
    return deleted.contains(port);
  }

  boolean hasRefused(int port) {
    return refused.contains(port);
  }

  List<Integer> ports(Cic cic) {
    return on("ds/" + cic.value() + "@mg1").stream().map(connection -> connection.port).toList();
  }

  void assertConnected(Predicate<Cic> answered) {
    for (Connection connection : connections) {
      if (isResource(connection.endpoint)) {
        continue;
      }
      Cic cic = cic(connection.endpoint);
      Check.MEDIA.that(connection.far != null || !answered.test(cic), cic, "sends no RTP");
    }
  }

  void assertIdle() {
    connections.forEach(left -> Check.MEDIA.that(false, left.call, "has left a connection"));
  }

  private Response carryOut(Command command) {
    String verb = command.verb();
    weather.count("MGCP sent " + verb);
    List<Connection> meant = connections.stream().filter(c -> c.isMeantBy(command)).toList();
    if ((verb.equals("CRCX") || verb.equals("MDCX")) && weather.chance(refusePercent)) {
      weather.count("MGCP refusals");
      failures.put(command.endpoint(), weather.now());
      meant.forEach(connection -> refused.add(connection.port));
      return reply(command, weather.oneOf(List.of(403, 502)), Map.of(), "");
    }
    if (!command.parameter("X").isEmpty() && !(verb.equals("DLCX") && meant.isEmpty())) {
      events.request(command.endpoint(), command).ifPresent(notify);
      int newest = newestRequests.merge(command.endpoint(), command.transaction(), Math::max);
      overtaken.remove(command.endpoint());
      if (newest != command.transaction()) {
        overtaken.add(command.endpoint());
      }
    }
    if (verb.equals("DLCX")) {

      if (command.endpoint().equals(ALL_RESOURCES)) {
        // The call agent counts on a resource to fall silent with its connection.
        events.forget(MgcpEndpoints::isResource);
      }
      meant.forEach(connection -> deleted.add(connection.port));
    }
    return switch (verb) {
      case "CRCX" -> create(command);
      case "MDCX" ->
          meant.isEmpty() ? reply(command, 515, Map.of(), "") : describe(command, meant.get(0));
      case "DLCX" ->
          connections.removeAll(meant)
              ? reply(command, 250, Map.of("P", "PS=5, OS=800, PR=4, OR=640"), "")
              : reply(command, 515, Map.of(), "");
      case "AUEP" -> {
        List<String> ids = meant.stream().map(connection -> connection.id).toList();
        yield reply(command, 200, Map.of("I", String.join(", ", ids)), "");
      }
      case "AUCX" ->
          meant.isEmpty()
              ? reply(command, 515, Map.of(), "")
              : reply(command, 200, Map.of("C", meant.get(0).call), "");
      default -> reply(command, 200, Map.of(), "");
    };
  }

  private Response create(Command command) {
    if (oneToAnEndpoint && !on(command.endpoint()).isEmpty()) {
      return reply(command, 540, Map.of(), "");
    }
    String endpoint = command.endpoint();
    for (int number = 1; endpoint.equals(RESOURCES); number++) {
      String candidate = "ivr/" + number + "@mg1";
      endpoint = on(candidate).isEmpty() ? candidate : endpoint;
    }
    Connection connection =
        new Connection(command, endpoint, Integer.toHexString(++lastConnection), weather.newPort());
    connections.add(connection);
    return describe(command, connection);
  }

  /** It takes the codecs that both the options and the far end of this command have (2.6). */
  private static Response describe(Command command, Connection connection) {
    Stream far = Description.in(command.sdp()).flatMap(Description::live).orElse(null);
    String address = isResource(connection.endpoint) ? "127.0.0.10" : "127.0.0.9";
    Stream asked = asked(command.parameter("L"), address, connection.port);
    Stream own = far == null ? asked : asked.with(asked.sharedWith(far));
    if (own.formats().stream().noneMatch(Format::isCodec)) {
      throw new Fault(Check.CONNECTION, connection.call, "has no codec in " + command.text());
    }
    String mode = command.parameter("M").toUpperCase(Locale.ROOT);
    connection.own =
        own.with(mode.equals("LOOPBACK") ? Direction.INACTIVE : Direction.valueOf(mode));
    connection.far = far == null ? connection.far : far;
    Map<String, String> names = new LinkedHashMap<>(Map.of("I", connection.id));
    if (command.endpoint().equals(RESOURCES)) {
      names.put("Z", connection.endpoint);
    }
    return reply(
        command, 200, names, Description.of("- 1 IN IP4 " + address, 1, List.of(own)).text());
  }

  private static Stream asked(String options, String address, int port) {
    if (options.contains("image/t38")) {
      return Stream.image(address, port);
    }
    List<Format> named =
        FORMATS.stream()
            .filter(format -> options.contains(format.name()))
            .sorted(Comparator.comparingInt(format -> options.indexOf(format.name())))
            .toList();
    return Stream.audio(address, port).with(named.isEmpty() ? FORMATS : named);
  }

  private Playing playing(String endpoint) {
    String signal = KEY.matcher(events.signal(endpoint)).replaceAll("");
    return signal.isEmpty()
        ? Playing.NOTHING
        : signal.startsWith("G/rt") ? Playing.RINGING : Playing.OTHER;
  }

  private List<Connection> on(String endpoint) {
    return connections.stream().filter(connection -> connection.endpoint.equals(endpoint)).toList();
  }

  private static Cic cic(String endpoint) {
    return new Cic(number(endpoint));
  }

  private static int number(String endpoint) {
    return Integer.parseInt(endpoint.substring(endpoint.indexOf('/') + 1, endpoint.indexOf('@')));
  }

  private static boolean isResource(String endpoint) {
    return endpoint.startsWith("ivr/");
  }

  private static Response reply(Command command, int code, Map<String, String> with, String sdp) {
    return new Response(code, command.transaction(), "", with, sdp);
  }
}
