package org.isupgw.lab.media;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.isupgw.media.mgcp.MgcpMessage.Command;

/**
 * The signals and events of an MGCP gateway's endpoints, in step mode (RFC 3435 2.3.3, 4.4.1),
 * without a socket. The NTFYs that it returns have no transaction id yet. One thread at a time.
 */
public final class MgcpEvents {
  private static final int QUARANTINE = 256;
  private static final String ANNOUNCEMENT = "A/ann(";

  private static final class Endpoint {
    final Deque<String> quarantine = new ArrayDeque<>();
    String requestId = "";
    String events = "";
    String signal = "";
    boolean notified;

    boolean detects(String event) {
      return events.contains(isKey(event) ? "D/[" : event.split("\\(", -1)[0]);
    }
  }

  private final Map<String, Endpoint> endpoints = new HashMap<>();

  /** Takes a command with a request id; an event that was in quarantine may be told at once. */
  public Optional<Command> request(String name, Command request) {
    Endpoint endpoint = endpoints.computeIfAbsent(name, any -> new Endpoint());
    String signal = request.parameter("S");
    // An active signal that is named again keeps its former parameters.
    if (!signal.startsWith(ANNOUNCEMENT) || !endpoint.signal.startsWith(ANNOUNCEMENT)) {
      endpoint.signal = signal;
    }
    endpoint.requestId = request.parameter("X");
    endpoint.events = request.parameter("R");
    endpoint.notified = false;
    boolean discard = request.parameter("Q").contains("discard");
    endpoint.quarantine.removeIf(event -> discard || !endpoint.detects(event));
    return Optional.ofNullable(endpoint.quarantine.poll()).flatMap(event -> observe(name, event));
  }

  /** The signal that is playing, such as "G/rt"; empty if none. */
  public String signal(String name) {
    return endpoint(name).signal;
  }

  public boolean detects(String name, String event) {
    return endpoint(name).detects(event);
  }

  public boolean hearsDigits(String name) {
    return detects(name, "D/0");
  }

  /** An event, such as "D/5" or "A/oc(A/ann)", happens. It is told, kept for later, or ignored. */
  public Optional<Command> observe(String name, String event) {
    Endpoint endpoint = endpoint(name);
    if (!endpoint.detects(event)) {
      return Optional.empty();
    }
    if (!isKey(event) || !endpoint.events.contains("(N,K)")) {
      endpoint.signal = "";
    }
    if (endpoint.notified) {
      if (endpoint.quarantine.size() < QUARANTINE) {
        endpoint.quarantine.add(event);
      }
      return Optional.empty();
    }
    endpoint.notified = true;
    return Optional.of(Command.of("NTFY", name).with("X", endpoint.requestId).with("O", event));
  }

  public void forget(Predicate<String> names) {
    endpoints.keySet().removeIf(names);
  }

  private Endpoint endpoint(String name) {
    return endpoints.getOrDefault(name, new Endpoint());
  }

  private static boolean isKey(String event) {
    return event.startsWith("D/");
  }
}
