package org.isupgw.media.mgcp;

import org.isupgw.media.control.Patience;
import org.isupgw.media.control.Supervision;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.media.mgcp.MgcpMessage.Response;

/** Learns by AuditEndpoint whether the gateway is there. Any response, even an error, shows it. */
final class Audit extends Supervision<Response> {
  private final CallAgent agent;

  Audit(CallAgent agent) {
    super(agent, "no response");
    this.agent = agent;
  }

  @Override
  protected void ask(Patience patience) {
    Command audit =
        Command.of(
            "AUEP", agent.endpoints().first().orElseGet(() -> "*@" + agent.settings().name()));
    MgcpTransactions transactions = agent.transactions();
    transactions.send(isUp() ? transactions.acknowledging(audit) : audit, patience, this);
  }

  @Override
  protected boolean showsService(Response response) {
    return true;
  }

  @Override
  protected void found(Response response) {
    comeUp();
  }

  @Override
  protected void heard(Response response) {
    agent.verifyOldest();
  }
}
