package org.isupgw.media.mgcp;

import java.util.function.Consumer;
import org.isupgw.media.ControlTap;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.media.mgcp.MgcpMessage.Response;

/** A DLCX, which holds up its endpoint until the gateway has obeyed it or it is given up. */
final class Deletion implements Occupant, Transactions.Outcome {
  /** How often a DLCX is sent that meets with a transient error. */
  private static final int MAX_REFUSALS = 5;

  private final CallAgent agent;
  private final Command command;
  private final Command sweep;
  private final Figures figures;
  private final ControlTap tap;
  private final Consumer<Deletion> onEnd;
  private boolean underWay;
  private int refusals;

  /** {@code sweep} takes its place, later, if the gateway is down. */
  Deletion(
      CallAgent agent,
      Command command,
      Command sweep,
      Figures figures,
      ControlTap tap,
      Consumer<Deletion> onEnd) {
    this.sweep = sweep;
    this.tap = tap;
    this.agent = agent;
    this.command = command;
    this.figures = figures;
    this.onEnd = onEnd;
  }

  @Override
  public ControlTap tap() {
    return tap;
  }

  @Override
  public String endpoint() {
    return command.endpoint();
  }

  @Override
  public void takeTurn() {
    if (underWay) {
      return;
    }
    if (agent.isUp()) {
      underWay = true;
      agent.send(command, this);
    } else {
      agent.sweeps().mark(sweep);
      end();
    }
  }

  @Override
  public void answered(Response response) {
    underWay = false;
    figures.note(response.parameter(MgcpMessage.CONNECTION_PARAMETERS));
    if (response.isSuccess() || response.saysGone()) {
      end();
      return;
    }
    agent.count(Counter.REFUSALS);
    if (response.isTransientError() && ++refusals < MAX_REFUSALS) {
      later();
    } else {
      agent.count(Counter.DELETIONS_ABANDONED);
      end();
    }
  }

  @Override
  public void unanswered() {
    underWay = false;
    agent.doubt();
    later();
  }

  private void later() {
    figures.settle();
    agent.stuck(endpoint());
  }

  private void end() {
    figures.settle();
    onEnd.accept(this);
  }
}
