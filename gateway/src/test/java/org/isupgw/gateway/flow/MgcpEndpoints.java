package org.isupgw.gateway.flow;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.isupgw.isup.Cic;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.media.mgcp.MgcpMessage.Response;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.Sdp;

/** The endpoints "ds/CIC@mg1" of a simulated MGCP gateway, which does each command at most once. */
final class MgcpEndpoints {
  static final List<Codec> CODECS =
      List.of(Codec.PCMA, Codec.PCMU, Codec.CLEARMODE, Codec.TELEPHONE_EVENT);

  private static final class Connection {
    final String endpoint;
    final String call;
    final String id;
    boolean hasRemote;

    Connection(Command creation, String id) {
      endpoint = creation.endpoint();
      call = creation.parameter("C");
      this.id = id;
    }

    boolean isMeantBy(Command command) {
      return endpoint.equals(command.endpoint())
          && List.of("", call).contains(command.parameter("C"))
          && List.of("", id).contains(command.parameter("I"));
    }
  }

  /** The per cent of creations and changes that it refuses. */
  int refusePercent;

  private final Weather weather;
  private final List<Connection> connections = new ArrayList<>();
  private final Map<String, Command> requests = new LinkedHashMap<>();
  private final Map<Integer, Response> history = new HashMap<>();

  /** If not, a stray connection stays beside the next call's, and only a sweep finds it. */
  private final boolean oneToAnEndpoint;

  private int lastConnection;

  MgcpEndpoints(Weather weather) {
    this.weather = weather;
    oneToAnEndpoint = weather.chance(50);
  }

  Response respond(Command command) {
    return history.computeIfAbsent(command.transaction(), id -> carryOut(command));
  }

  /** The NTFY of what the endpoint was asked to listen for: the check tone, an end, or a fax. */
  Optional<Command> observe(String endpoint, boolean fax) {
    Command request = requests.get(endpoint);
    String wanted = request == null ? "" : request.parameter("R").split(",", -1)[0];
    String event = wanted.equals("fxr/t38") ? "fxr/t38(start)" : wanted;
    if (!List.of("T/co1", "A/oc").contains(event) && !(fax && !event.isEmpty())) {
      return Optional.empty();
    }
    requests.remove(endpoint);
    weather.count("NTFY " + event);
    return Optional.of(
        Command.of("NTFY", endpoint).with("X", request.parameter("X")).with("O", event));
  }

  /** Loses a connection, and returns the DLCX that says so. */
  Optional<Command> drop(String endpoint) {
    Optional<Connection> lost = on(endpoint).stream().findFirst();
    lost.ifPresent(connections::remove);
    return lost.map(c -> Command.of("DLCX", endpoint).with("C", c.call).with("I", c.id));
  }

  void forget(Predicate<String> endpoints) {
    connections.removeIf(connection -> endpoints.test(connection.endpoint));
    requests.keySet().removeIf(endpoints);
  }

  int size() {
    return connections.size();
  }

  void assertConnected(Predicate<Cic> answered) {
    for (Connection connection : connections) {
      Cic cic = cic(connection.endpoint);
      Check.MEDIA.that(connection.hasRemote || !answered.test(cic), cic, "sends no RTP");
    }
  }

  void assertIdle() {
    connections.forEach(left -> Check.MEDIA.that(false, left.call, "has left a connection"));
  }

  private Response carryOut(Command command) {
    String verb = command.verb();
    weather.count("MGCP sent " + verb);
    if ((verb.equals("CRCX") || verb.equals("MDCX")) && weather.chance(refusePercent)) {
      weather.count("MGCP refusals");
      return reply(command, weather.oneOf(List.of(403, 502)), Map.of(), "");
    }
    if (!command.parameter("X").isEmpty()) {
      requests.put(command.endpoint(), command);
    }
    List<Connection> meant = connections.stream().filter(c -> c.isMeantBy(command)).toList();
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
      default -> reply(command, 200, Map.of(), "");
    };
  }

  private Response create(Command command) {
    if (oneToAnEndpoint && !on(command.endpoint()).isEmpty()) {
      return reply(command, 540, Map.of(), "");
    }
    Connection connection = new Connection(command, Integer.toHexString(++lastConnection));
    connections.add(connection);
    return describe(command, connection);
  }

  private static Response describe(Command command, Connection connection) {
    connection.hasRemote |= !command.sdp().isEmpty();
    String options = command.parameter("L");
    int port = 20000 + cic(connection.endpoint).value();
    List<Codec> codecs = CODECS.stream().filter(codec -> options.contains(codec.name())).toList();
    Media local =
        options.contains("image/t38")
            ? FakeMedia.t38("127.0.0.9", port)
            : Media.audio("127.0.0.9", port, codecs.isEmpty() ? CODECS : codecs);
    return reply(command, 200, Map.of("I", connection.id), Sdp.of(local).text());
  }

  private List<Connection> on(String endpoint) {
    return connections.stream().filter(connection -> connection.endpoint.equals(endpoint)).toList();
  }

  private static Cic cic(String endpoint) {
    return new Cic(Integer.parseInt(endpoint.substring("ds/".length(), endpoint.indexOf('@'))));
  }

  private static Response reply(Command command, int code, Map<String, String> with, String sdp) {
    return new Response(code, command.transaction(), "", with, sdp);
  }
}
