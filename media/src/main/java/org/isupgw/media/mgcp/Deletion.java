package org.isupgw.media.mgcp;

import java.util.function.Consumer;
import org.isupgw.media.ControlTap;
import org.isupgw.media.control.Cleanup;
import org.isupgw.media.control.Figures;
import org.isupgw.media.control.Occupant;
import org.isupgw.media.control.Outcome;
import org.isupgw.media.control.Urgency;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.media.mgcp.MgcpMessage.Response;
import org.jspecify.annotations.Nullable;

/**
 * A DLCX, and where the endpoint may be playing a signal, the RQNT that stops it. That is a command
 * of its own: a DLCX that names no connection cannot carry a request (RFC 3435 2.3.9).
 */
final class Deletion extends Cleanup implements Outcome<Response> {
  private enum Step {
    DELETING,
    SILENCING
  }

  private final CallAgent agent;
  private final Command command;
  private final boolean silences;
  private final @Nullable Figures figures;
  private final ControlTap tap;
  private Step step = Step.DELETING;

  /** Of a connection, whose figures the response brings. */
  Deletion(
      CallAgent agent,
      Command command,
      boolean silences,
      @Nullable Figures figures,
      ControlTap tap,
      Consumer<Occupant> done) {
    super(agent, command.endpoint(), done, figures == null ? () -> {} : figures::settle);
    this.agent = agent;
    this.command = command;
    this.silences = silences;
    this.figures = figures;
    this.tap = tap;
  }

  /** Of whatever there may be. */
  Deletion(CallAgent agent, Command sweep, boolean silences, Consumer<Occupant> done) {
    this(agent, sweep, silences, null, ControlTap.NONE, done);
  }

  @Override
  public ControlTap tap() {
    return tap;
  }

  @Override
  public Urgency urgency() {
    return agent.urgencyOfRemoval(endpoint(), figures == null ? Urgency.BULK : Urgency.RELEASE);
  }

  @Override
  protected void attempt() {
    agent.send(
        step == Step.DELETING ? command : Signals.nothing(endpoint(), agent.newIdentifier()), this);
  }

  @Override
  protected boolean mayHarmOthers() {
    return agent.endpoints().isCeded(endpoint())
        && (step == Step.SILENCING || command.parameter(MgcpMessage.CALL_ID).isEmpty());
  }

  /** A call's record does not wait for the gateway to return. */
  @Override
  protected void outOfReach() {
    giveUpWaiting();
  }

  @Override
  public void answered(Response response) {
    if (step == Step.SILENCING) {
      silenced(response);
      return;
    }
    if (figures != null) {
      ConnectionParameters.read(response.parameter(MgcpMessage.CONNECTION_PARAMETERS))
          .ifPresent(figures::note);
    }
    if (!response.isSuccess() && !response.saysGone()) {
      refused(response.isTransientError());
    } else if (silences
        && !response.saysNoEndpoint()
        && agent.abilities().has(Abilities.REQUESTS)) {
      step = Step.SILENCING;
      attempt();
    } else {
      finish();
    }
  }

  @Override
  public void unanswered() {
    if (step == Step.SILENCING) {
      agent.aftermath().add(endpoint(), this::overtaken);
    }
    super.unanswered();
  }

  @Override
  public void answeredLate(Response response) {
    if (step == Step.SILENCING) {
      overtaken();
    }
  }

  /** The RQNT may have undone a request of the next call. */
  private void overtaken() {
    agent.live(endpoint()).ifPresent(Connection::refresh);
  }

  /** No call is kept waiting for a gateway that refuses. */
  private void silenced(Response response) {
    if (response.code() == Response.UNKNOWN_COMMAND) {
      agent.abilities().lacks(Abilities.REQUESTS);
    }
    finish();
  }
}
