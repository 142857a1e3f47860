package org.isupgw.media.mgcp;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.isupgw.media.control.Lines;
import org.isupgw.media.control.Occupant;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.jspecify.annotations.Nullable;

/**
 * Clears the endpoints that may hold connections of which we know nothing, with a DLCX of the bare
 * name (RFC 3435 2.3.9). No wildcard is used, as other endpoints may be another call agent's. A
 * resource is swept by its call id.
 */
final class Sweeps {
  /** How many are under way at once, so that the gateway's responses set the pace. */
  static final int WINDOW = 4;

  /** {@code silences} if the endpoint may be playing a signal, which outlasts a DLCX. */
  private record Sweep(Command deletion, boolean silences) {
    String key() {
      return Lines.key(deletion.endpoint()) + deletion.parameter(MgcpMessage.CALL_ID);
    }

    Sweep and(Sweep other) {
      return silences ? this : other;
    }
  }

  private final CallAgent agent;
  private final Map<String, Sweep> due = new LinkedHashMap<>();

  /** Those whose turn came while their endpoint was in use. They are due when it is free. */
  private final Map<String, Sweep> deferred = new HashMap<>();

  private int underWay;

  Sweeps(CallAgent agent) {
    this.agent = agent;
  }

  /** Nothing is known of the endpoint. */
  void mark(String endpoint) {
    mark(Command.of("DLCX", endpoint), true);
  }

  void mark(Command deletion, boolean silences) {
    Sweep sweep = new Sweep(deletion, silences);
    (deferred.containsKey(sweep.key()) ? deferred : due).merge(sweep.key(), sweep, Sweep::and);
  }

  /** Whether an endpoint that is in use has yet to be cleared, as after an adoption. */
  boolean isPending(String endpoint) {
    return due.containsKey(Lines.key(endpoint)) || deferred.containsKey(Lines.key(endpoint));
  }

  /** The endpoint is known to have its call's connection and no other. */
  void spare(String endpoint) {
    take(Lines.key(endpoint));
  }

  /** A CRCX is unaccounted for, and may yet be carried out after its DLCX. */
  void suspect(Command deletion, boolean silences) {
    agent.aftermath().add(deletion, () -> mark(deletion, silences));
  }

  /** Puts the endpoint's sweep, if one is due, in line now: a call is about to follow. */
  void hasten(String endpoint) {
    Sweep sweep = take(Lines.key(endpoint));
    if (sweep != null) {
      start(sweep);
    }
  }

  /** Something has left the endpoint's line. */
  void vacated(String endpoint) {
    Sweep sweep = deferred.remove(Lines.key(endpoint));
    if (sweep != null) {
      due.put(sweep.key(), sweep);
    }
    proceed();
  }

  /** Starts as many as may be under way. */
  void proceed() {
    while (agent.isUp() && underWay < WINDOW && !due.isEmpty()) {
      Sweep sweep = due.values().iterator().next();
      due.remove(sweep.key());
      // A resource's sweep names its call, so it cannot harm another.
      if (agent.lines().on(sweep.key()).isEmpty()) {
        start(sweep);
      } else {
        deferred.put(sweep.key(), sweep);
      }
    }
  }

  private @Nullable Sweep take(String key) {
    return due.containsKey(key) ? due.remove(key) : deferred.remove(key);
  }

  private void start(Sweep sweep) {
    underWay++;
    agent.lines().add(new Deletion(agent, sweep.deletion(), sweep.silences(), this::done));
  }

  private void done(Occupant sweep) {
    underWay--;
    agent.gone(sweep);
  }
}
