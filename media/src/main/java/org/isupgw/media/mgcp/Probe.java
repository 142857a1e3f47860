package org.isupgw.media.mgcp;

import static org.isupgw.media.mgcp.MgcpMessage.CONNECTION_ID;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.isupgw.media.control.Outcome;
import org.isupgw.media.control.Urgency;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.media.mgcp.MgcpMessage.Response;

/**
 * Asks whether the gateway still has a connection: by AUEP (RFC 3435 2.3.10), or where that lists
 * no connections, by an MDCX that changes nothing. In doubt the connection stands. The list also
 * shows what an earlier process has left beside an adopted connection.
 */
final class Probe implements Outcome<Response> {
  private final CallAgent agent;
  private final Connection connection;
  private final Abilities abilities;
  private final Command unchanged;
  private final Consumer<Boolean> stands;
  private int modifications;

  Probe(
      CallAgent agent,
      Connection connection,
      Abilities abilities,
      Command unchanged,
      Consumer<Boolean> stands) {
    this.agent = agent;
    this.connection = connection;
    this.abilities = abilities;
    this.unchanged = unchanged;
    this.stands = stands;
  }

  void ask() {
    if (abilities.has(Abilities.CONNECTION_AUDITS)) {
      agent.send(Command.of("AUEP", unchanged.endpoint()).with("F", CONNECTION_ID), this);
    } else {
      modifications++;
      agent.send(unchanged, this);
    }
  }

  @Override
  public Urgency urgency() {
    return connection.urgency();
  }

  @Override
  public String endpoint() {
    return unchanged.endpoint();
  }

  @Override
  public void unsent() {
    stands.accept(true);
  }

  @Override
  public void answered(Response response) {
    if (modifications == 0) {
      audited(response);
    } else if (response.code() != Response.TRANSIENT_ERROR) {
      stands.accept(!response.saysGone());
    } else if (modifications == 1) {
      // osmo-mgw says 400 of an endpoint without connections; others mean a passing error by it.
      ask();
    } else {
      stands.accept(false);
    }
  }

  @Override
  public void unanswered() {
    agent.doubt();
    stands.accept(true);
  }

  private void listed(List<String> ids) {
    String ours = unchanged.parameter(CONNECTION_ID);
    List<String> others = ids.stream().filter(id -> !id.equalsIgnoreCase(ours)).toList();
    boolean listed = others.size() < ids.size();
    if (!listed || !agent.sweeps().isPending(endpoint())) {
      stands.accept(listed);
    } else if (others.isEmpty()) {
      connection.foundAlone();
      stands.accept(true);
    } else {
      new Strays(agent, connection, others, () -> stands.accept(true)).delete();
    }
  }

  private void audited(Response response) {
    String ids = response.parameters().get(CONNECTION_ID);
    if (response.isSuccess() && ids != null) {
      listed(Arrays.stream(ids.split(",", -1)).map(String::trim).toList());
    } else if (response.isSuccess() || response.saysUnsupported()) {
      abilities.lacks(Abilities.CONNECTION_AUDITS);
      ask();
    } else {
      stands.accept(!response.saysGone());
    }
  }
}
