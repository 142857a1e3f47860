package org.isupgw.media.mgcp;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.media.mgcp.MgcpMessage.Response;

/**
 * The connections on announcement or IVR endpoints (RFC 3435 2.1.1.3, 2.1.1.4). They stand in no
 * line, as the gateway chooses a free endpoint for each. All wait for one DLCX of all those
 * endpoints, which clears what our former self has left.
 */
final class Resources implements Transactions.Outcome {
  private final CallAgent agent;
  private final String anyOf;
  private final Abilities abilities;
  private final Set<Connection> connections = new LinkedHashSet<>();
  private final Map<String, Connection> byEndpoint = new HashMap<>();
  private boolean clearing;
  private boolean cleared;

  Resources(CallAgent agent, MgcpSettings settings) {
    this.agent = agent;
    anyOf = settings.resourceEndpoint();
    abilities = new Abilities(settings.name() + " " + anyOf);
  }

  /** What these endpoints lack says nothing of a trunk's. */
  Abilities abilities() {
    return abilities;
  }

  List<Connection> connections() {
    return List.copyOf(connections);
  }

  Optional<Connection> live(String endpoint) {
    return Optional.ofNullable(byEndpoint.get(Endpoints.normal(endpoint)))
        .filter(connection -> !connection.ended());
  }

  void add(Connection connection) {
    if (connections.size() >= MediaGateway.MAX_RESOURCES) {
      connection.fail("all " + MediaGateway.MAX_RESOURCES + " resources are in use");
      return;
    }
    connections.add(connection);
    if (cleared) {
      connection.takeTurn();
    } else {
      clear();
    }
  }

  /** The gateway chooses only an endpoint that has no connection (2.3.5). */
  void made(Connection connection) {
    Connection former = byEndpoint.put(Endpoints.normal(connection.endpoint()), connection);
    if (former != null) {
      former.lose("the gateway has given the endpoint to another call");
    }
  }

  void remove(Connection connection) {
    if (connections.remove(connection)) {
      byEndpoint.remove(Endpoints.normal(connection.endpoint()), connection);
    }
  }

  /** Takes an RSIP. The gateway itself keeps new calls from endpoints that are out of service. */
  void restarted(String wildcard, String method) {
    Predicate<String> meant = Endpoints.namedBy(wildcard);
    List<Connection> named =
        connections.stream()
            .filter(Connection::wasMade)
            .filter(connection -> meant.test(connection.endpoint()))
            .toList();
    switch (method) {
      case "forced", "restart" -> named.forEach(each -> each.lose("lost with RSIP " + method));
      case "graceful", "cancel-graceful" -> {}
      default -> named.forEach(Connection::verify);
    }
  }

  /** Sends the first DLCX, unless that has been done. */
  void clear() {
    if (!anyOf.isEmpty() && !cleared && !clearing) {
      clearing = true;
      agent.send(Command.of("DLCX", Identity.allOf(anyOf)), this);
    }
  }

  /** Lets each send what it has been waiting to. */
  void resume() {
    if (cleared) {
      connections().forEach(Connection::takeTurn);
    }
  }

  void forget() {
    connections.clear();
    byEndpoint.clear();
  }

  @Override
  public void answered(Response response) {
    clearing = false;
    cleared = true;
    if (!response.isSuccess() && !response.saysGone()) {
      agent.count(Counter.REFUSALS);
      agent.count(Counter.DELETIONS_ABANDONED);
    }
    resume();
  }

  @Override
  public void unanswered() {
    clearing = false;
    agent.doubt();
    connections().forEach(waiting -> waiting.fail("no response to DLCX"));
  }
}
