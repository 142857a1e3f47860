package org.isupgw.media.mgcp;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.isupgw.media.control.NamePattern;
import org.isupgw.media.control.ServiceStates;
import org.isupgw.media.mgcp.MgcpMessage.Command;

/** Carries out the gateway's RSIPs (RFC 3435 2.3.12). */
final class Restarts {
  /** The restart methods; some gateways name none. */
  static final Set<String> METHODS =
      Set.of("restart", "forced", "graceful", "cancel-graceful", "disconnected", "");

  private final CallAgent agent;

  Restarts(CallAgent agent) {
    this.agent = agent;
  }

  void take(Command restart, String method) {
    NamePattern meant = EndpointNames.pattern(restart.endpoint());
    String seconds = restart.parameter(MgcpMessage.RESTART_DELAY);
    Duration delay = Duration.ofSeconds(seconds.matches("\\d{1,6}") ? Long.parseLong(seconds) : 0);
    if (method.equals("restart")) {
      agent.forgetAbilities();
    }
    ofCircuits(meant.among(agent.states().names()), method, delay);
    ofResources(meant, method);
  }

  private void ofCircuits(Set<String> named, String method, Duration delay) {
    ServiceStates states = agent.states();
    String reason = "RSIP " + method;
    switch (method) {
      case "forced" -> takeOut(named, reason);
      case "restart" -> {
        takeOut(named, reason);
        states.restore(named, delay);
      }
      case "graceful" -> states.drain(named, reason, delay, overdue -> takeOut(overdue, reason));
      case "cancel-graceful" -> states.cancelDrain(named);
      default -> named.forEach(name -> agent.live(name).ifPresent(Connection::verify));
    }
  }

  /** The gateway itself keeps new resources from endpoints that are out of service. */
  private void ofResources(NamePattern meant, String method) {
    List<Connection> named = agent.resources().holdersOf(meant);
    switch (method) {
      case "forced", "restart" -> named.forEach(each -> each.lose("lost with RSIP " + method));
      case "graceful", "cancel-graceful" -> {}
      default -> named.forEach(Connection::verify);
    }
  }

  private void takeOut(Set<String> named, String reason) {
    agent.states().takeOut(named, reason);
    for (String endpoint : named) {
      // A CRCX still under way is answered by the endpoint as it is after the restart (4.4.6).
      agent
          .live(endpoint)
          .filter(Connection::wasMade)
          .ifPresent(connection -> connection.lose("lost with " + reason));
    }
  }
}
