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

/** A DLCX. If the gateway is down when its turn comes, a sweep takes its place later. */
final class Deletion extends Cleanup implements Outcome<Response> {
  private final CallAgent agent;
  private final Command command;
  private final Command sweep;
  private final @Nullable Figures figures;
  private final ControlTap tap;

  /** Of a connection, whose figures the response brings. */
  Deletion(
      CallAgent agent,
      Command command,
      Command sweep,
      @Nullable Figures figures,
      ControlTap tap,
      Consumer<Occupant> done) {
    super(agent, command.endpoint(), done, figures == null ? () -> {} : figures::settle);
    this.agent = agent;
    this.command = command;
    this.sweep = sweep;
    this.figures = figures;
    this.tap = tap;
  }

  /** Of whatever there may be. */
  Deletion(CallAgent agent, Command sweep, Consumer<Occupant> done) {
    this(agent, sweep, sweep, null, ControlTap.NONE, done);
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
    agent.send(command, this);
  }

  @Override
  protected void outOfReach() {
    agent.sweeps().mark(sweep);
    finish();
  }

  @Override
  public void answered(Response response) {
    if (figures != null) {
      ConnectionParameters.read(response.parameter(MgcpMessage.CONNECTION_PARAMETERS))
          .ifPresent(figures::note);
    }
    if (response.isSuccess() || response.saysGone()) {
      finish();
    } else {
      refused(response.isTransientError());
    }
  }
}
