package org.isupgw.media.mgcp;

import static org.isupgw.media.mgcp.MgcpMessage.CALL_ID;
import static org.isupgw.media.mgcp.MgcpMessage.CONNECTION_ID;

import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.media.mgcp.MgcpMessage.Response;
import org.isupgw.runtime.Saved;

/** How the gateway knows one connection: by its endpoint, call id and connection id. */
final class Identity {
  private static final Pattern IDENTIFIER = Pattern.compile("[!-~]{1,32}");
  private static final Pattern ONE_ENDPOINT =
      Pattern.compile("[!-~&&[^@*$\\[]]{1,255}@[!-~&&[^@*$]]{1,255}");

  // The names in a saved connection.
  private static final String CALL = "callId";
  private static final String CONNECTION = "connectionId";

  @Saved private final String callId;
  @Saved private final boolean resource;
  @Saved private String endpoint;
  @Saved private String connectionId = "";

  /** The endpoint of a resource has the wildcard "any of", until the gateway has chosen one. */
  Identity(String endpoint, String callId, boolean resource) {
    this.endpoint = endpoint;
    this.callId = callId;
    this.resource = resource;
  }

  /** Of a connection of a B-channel, from its {@link #names}. */
  static Optional<Identity> restore(String endpoint, Map<String, String> names) {
    Identity identity = new Identity(endpoint, names.getOrDefault(CALL, ""), false);
    identity.connectionId = names.getOrDefault(CONNECTION, "");
    return Optional.of(identity)
        .filter(it -> isIdentifier(it.callId) && isIdentifier(it.connectionId));
  }

  static boolean isIdentifier(String text) {
    return IDENTIFIER.matcher(text).matches();
  }

  /** Turns the wildcard "any of" into "all of" (RFC 3435 2.1.2). */
  static String allOf(String anyOf) {
    return anyOf.replace('$', '*');
  }

  String endpoint() {
    return endpoint;
  }

  String callId() {
    return callId;
  }

  Map<String, String> names() {
    return Map.of(CALL, callId, CONNECTION, connectionId);
  }

  boolean isResource() {
    return resource;
  }

  /** Whether the gateway has said that it made this connection. */
  boolean wasMade() {
    return !connectionId.isEmpty();
  }

  /** Takes the response to a CRCX; false if it does not name the connection (2.3.5). */
  boolean note(Response created) {
    String id = created.parameter(CONNECTION_ID);
    String chosen = created.parameter(MgcpMessage.SPECIFIC_ENDPOINT);
    if (isIdentifier(id) && (!resource || isAmongOurs(chosen))) {
      connectionId = id;
      endpoint = resource ? chosen : endpoint;
    }
    return wasMade();
  }

  /** Whether a DLCX from the gateway for this endpoint means this connection. */
  boolean isMeantBy(Command deletion) {
    String call = deletion.parameter(CALL_ID);
    String id = deletion.parameter(CONNECTION_ID);
    return call.isEmpty()
        ? wasMade() && (id.isEmpty() || id.equalsIgnoreCase(connectionId))
        : call.equalsIgnoreCase(callId);
  }

  Command command(String verb) {
    return naming(Command.of(verb, endpoint));
  }

  /** Without a connection id, this deletes whatever our call id has on the endpoints (2.3.9). */
  Command removal() {
    return naming(Command.of("DLCX", resource ? allOf(endpoint) : endpoint));
  }

  /** What clears it at some later time. By then a resource's endpoint may serve another call. */
  Command sweep() {
    return resource ? removal() : Command.of("DLCX", endpoint);
  }

  private boolean isAmongOurs(String chosen) {
    return ONE_ENDPOINT.matcher(chosen).matches()
        && EndpointNames.namedBy(allOf(endpoint)).test(chosen);
  }

  private Command naming(Command command) {
    Command ofCall = command.with(CALL_ID, callId);
    return wasMade() ? ofCall.with(CONNECTION_ID, connectionId) : ofCall;
  }
}
