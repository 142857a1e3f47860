package org.isupgw.media.mgcp;

import static org.isupgw.media.mgcp.MgcpMessage.CALL_ID;
import static org.isupgw.media.mgcp.MgcpMessage.CONNECTION_ID;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.isupgw.media.control.Outcome;
import org.isupgw.media.control.Urgency;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.media.mgcp.MgcpMessage.Response;

/**
 * Deletes the connections that stand beside an adopted one, each by its ids (RFC 3435 2.3.7). An
 * AUCX gives the call id (2.3.11). Whatever this misses is swept when the endpoint is free.
 */
final class Strays implements Outcome<Response> {
  private enum Step {
    ASKING,
    DELETING
  }

  private static final int MOST = 8;

  private final CallAgent agent;
  private final Connection beside;
  private final Deque<String> ids;
  private final Runnable done;
  private Step step = Step.DELETING;

  Strays(CallAgent agent, Connection beside, List<String> ids, Runnable done) {
    this.agent = agent;
    this.beside = beside;
    this.ids = new ArrayDeque<>(ids.stream().filter(Identity::isIdentifier).limit(MOST).toList());
    this.done = done;
  }

  void delete() {
    if (ids.isEmpty()) {
      done.run();
    } else {
      step = Step.ASKING;
      agent.send(
          Command.of("AUCX", endpoint()).with(CONNECTION_ID, ids.element()).with("F", CALL_ID),
          this);
    }
  }

  @Override
  public Urgency urgency() {
    return beside.urgency();
  }

  @Override
  public String endpoint() {
    return beside.endpoint();
  }

  @Override
  public void answered(Response response) {
    next(response.parameter(CALL_ID));
  }

  @Override
  public void unanswered() {
    agent.doubt();
    next("");
  }

  @Override
  public void unsent() {
    done.run();
  }

  private void next(String callId) {
    if (step == Step.DELETING) {
      delete();
      return;
    }
    step = Step.DELETING;
    Command bare = Command.of("DLCX", endpoint());
    Command ofCall = Identity.isIdentifier(callId) ? bare.with(CALL_ID, callId) : bare;
    agent.send(ofCall.with(CONNECTION_ID, ids.remove()), this);
  }
}
