package org.isupgw.media.mgcp;

import org.isupgw.media.control.Counter;
import org.isupgw.media.control.Outcome;
import org.isupgw.media.control.Urgency;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.media.mgcp.MgcpMessage.Response;

/**
 * The announcement or IVR endpoints (RFC 3435 2.1.1.3, 2.1.1.4). All resources wait for one DLCX of
 * all those endpoints, which clears what our former self has left.
 */
final class ResourceEndpoints implements Outcome<Response> {
  private enum State {
    UNKNOWN,
    CLEARING,
    CLEARED
  }

  private final CallAgent agent;
  private String anyOf;
  private Abilities abilities;
  private State state = State.UNKNOWN;

  ResourceEndpoints(CallAgent agent, MgcpSettings settings) {
    this.agent = agent;
    anyOf = settings.resourceEndpoint();
    abilities = untried(agent, anyOf);
  }

  /** New resources are on these endpoints. They are not cleared while they may have one of ours. */
  void use(String next) {
    if (!next.equals(anyOf)) {
      anyOf = next;
      abilities = untried(agent, next);
      if (state == State.CLEARED && agent.resources().all().isEmpty()) {
        state = State.UNKNOWN;
      }
    }
  }

  private static Abilities untried(CallAgent agent, String anyOf) {
    return new Abilities(() -> agent.settings().name() + " " + anyOf);
  }

  /** What these endpoints lack says nothing of a trunk's. */
  Abilities abilities() {
    return abilities;
  }

  void begin(Connection resource) {
    if (state == State.CLEARED) {
      resource.takeTurn();
    } else {
      clear();
    }
  }

  /** Sends the first DLCX, unless that has been done. */
  void clear() {
    if (anyOf.isEmpty() || state != State.UNKNOWN) {
      return;
    }
    if (agent.resources().areSpared()) {
      state = State.CLEARED;
      resume();
    } else {
      state = State.CLEARING;
      agent.send(Command.of("DLCX", Identity.allOf(anyOf)), this);
    }
  }

  /** Lets each send what it has been waiting to. */
  void resume() {
    if (state == State.CLEARED) {
      agent.resources().all().forEach(Connection::takeTurn);
    }
  }

  @Override
  public Urgency urgency() {
    return Urgency.NEW_CALL;
  }

  @Override
  public void answered(Response response) {
    state = State.CLEARED;
    if (!response.isSuccess() && !response.saysGone()) {
      agent.count(Counter.REFUSALS);
      agent.count(Counter.DELETIONS_ABANDONED);
    }
    resume();
  }

  @Override
  public void unanswered() {
    state = State.UNKNOWN;
    agent.doubt();
    agent.resources().all().forEach(waiting -> waiting.fail("no response to DLCX"));
  }
}
