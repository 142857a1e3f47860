package org.isupgw.media.mgcp;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.isupgw.media.ControlTap;
import org.isupgw.media.control.Counter;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.media.mgcp.MgcpMessage.Response;

/** Answers the gateway's commands, and has each carried out at most once (RFC 3435 3.5.1). */
final class GatewayCommands {
  private final CallAgent agent;
  private final Restarts restarts;

  GatewayCommands(CallAgent agent) {
    this.agent = agent;
    restarts = new Restarts(agent);
  }

  /** The response goes first, so that no command of ours that follows from it overtakes it. */
  void take(InetSocketAddress source, Command command, ControlTap tap) {
    Response response = responseTo(command);
    agent.transactions().respond(source, response, tap);
    // A gateway that has restarted may use a transaction id again, but not a request id of ours.
    String key = command.verb() + command.transaction() + " " + command.parameter("X").hashCode();
    if (!response.isSuccess()) {
      agent.count(Counter.COMMANDS_RECEIVED);
    } else if (agent.isNew(key)) {
      carryOut(command);
    }
  }

  /** It depends on the command alone, so a repeated one gets the same response (3.5.1). */
  private static Response responseTo(Command command) {
    int id = command.transaction();
    if (!List.of("RSIP", "NTFY", "DLCX").contains(command.verb())) {
      return Response.of(Response.UNKNOWN_COMMAND, id, "Unsupported command");
    }
    return Restarts.METHODS.contains(restartMethod(command))
        ? Response.of(Response.OK, id, "OK")
        : Response.of(Response.UNKNOWN_RESTART_METHOD, id, "Unsupported restart method");
  }

  private static String restartMethod(Command command) {
    return command.parameter(MgcpMessage.RESTART_METHOD).toLowerCase(Locale.ROOT);
  }

  private void carryOut(Command command) {
    if (command.verb().equals("RSIP")) {
      restarts.take(command, restartMethod(command));
      return;
    }
    if (command.verb().equals("DLCX")) {
      namedBy(command).forEach(connection -> connection.deleted(command));
    } else {
      // The search is for a gateway that goes by another domain name than the configured one.
      live(command.endpoint())
          .or(() -> namedBy(command).stream().filter(c -> !c.ended() && c.wasMade()).findFirst())
          .ifPresent(connection -> connection.notified(command));
    }
  }

  /** The connection or resource that a call is using on that endpoint. */
  private Optional<Connection> live(String endpoint) {
    return agent
        .live(endpoint)
        .or(() -> agent.resources().at(endpoint).filter(resource -> !resource.ended()));
  }

  /** The taps of the connections that a command of the gateway is about. */
  ControlTap tapOf(Command command) {
    Optional<Connection> named = live(command.endpoint());
    if (named.isPresent() || command.verb().equals("NTFY")) {
      return named.map(Connection::tap).orElse(ControlTap.NONE);
    }
    return ControlTap.all(namedBy(command).stream().map(Connection::tap).toList());
  }

  private List<Connection> namedBy(Command command) {
    return agent.connectionsOn(EndpointNames.pattern(command.endpoint()));
  }
}
