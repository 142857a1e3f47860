package org.isupgw.sip.transaction;

import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.stack.MessageChannel;
import gov.nist.javax.sip.stack.SIPClientTransactionImpl;
import gov.nist.javax.sip.stack.SIPDialog;
import gov.nist.javax.sip.stack.ServerResponseInterface;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Objects;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.sip.wire.Flow;
import org.jspecify.annotations.Nullable;

/** A request of ours and the responses to it (RFC 3261 17.1). */
public final class ClientTransaction {
  /** Hears provisional responses, then one final response or one failure. */
  public interface Listener {
    /** For a request whose outcome changes nothing. */
    Listener NOBODY =
        new Listener() {
          @Override
          public void response(SipMessage response) {}

          @Override
          public void failed(SipStatus as, String reason) {}
        };

    /** The request has left: at once, or in its turn if it is paced. */
    default void sent() {}

    void response(SipMessage response);

    /**
     * No final response will come.
     *
     * @param as 408 for silence and 503 for a transport error (RFC 3261 8.1.3.1)
     */
    void failed(SipStatus as, String reason);
  }

  /** What all client transactions share. One is in the table from its sending to its end. */
  record Context(
      JainStack stack,
      Outlet outlet,
      Pacer pacer,
      Map<String, ClientTransaction> table,
      Unheard unheard) {}

  private final Context context;
  private final String key;
  private final Flow flow;
  private final byte[] octets;
  private final String method;
  private final Label label;

  /** Of an INVITE, for the ACK of a failure. Any other request keeps only its octets. */
  private @Nullable SipMessage invite;

  /** The response that the machine has in hand. */
  private @Nullable SipMessage inHand;

  /** Null until the request is sent. */
  private @Nullable Machine machine;

  /** Null unless the request is paced and awaits its final response. */
  private @Nullable PacedMessage paced;

  private @Nullable Listener listener;
  private boolean passedUp;
  private boolean heard;

  ClientTransaction(
      Context context, String key, SipMessage request, byte[] octets, Listener listener) {
    this.context = context;
    this.key = key;
    flow = request.flow();
    method = request.method();
    label = request.label(false);
    invite = request.is("INVITE") ? request : null;
    this.octets = octets;
    this.listener = listener;
  }

  /** Makes it a paced one, which the pacer starts. */
  PacedMessage paced(PacedMessage.Kind kind) {
    paced = new PacedMessage(kind, flow, octets, new Turn());
    return paced;
  }

  void start() {
    Machine started =
        new Machine(context.stack(), new FlowChannel(context.stack(), flow, this::transmit));
    Runnable forget =
        () -> {
          context.table().remove(key, this);
          context.unheard().remove(flow, this);
          invite = null;
        };
    started.setApplicationData(forget);
    started.setResponseInterface(new Upward());
    started.addEventListener(error -> timedOut());
    SIPRequest outline = Outline.request(method, label.sequence());
    started.setOriginalRequest(outline);
    context.table().put(key, this);
    context.unheard().add(flow, this);
    try {
      started.sendMessage(outline);
    } catch (IOException e) {
      throw new UncheckedIOException("sending on a flow does not throw", e);
    }
    machine = started;
    Objects.requireNonNull(listener).sent();
  }

  Flow flow() {
    return flow;
  }

  /** False while the request waits for its turn. */
  public boolean isSent() {
    return machine != null;
  }

  /** Stops waiting; the listener hears no more. A request that waits for its turn is not sent. */
  public void abandon() {
    listener = null;
    if (machine != null) {
      machine.terminate();
    }
    leavePacer(false);
  }

  /** False if the transaction is over, or has had its final response and this is a 2xx. */
  boolean receive(SipMessage response) {
    if (machine == null
        || machine.isTerminated()
        || (listener == null && response.status().isSuccess())) {
      return false;
    }
    if (!heard && response.method().equals("INVITE")) {
      context.pacer().callBegun(flow);
    }
    heard = true;
    context.unheard().remove(flow, this);
    passedUp = false;
    inHand = response;
    machine.processResponse(Outline.response(response.status()), machine.getMessageChannel(), null);
    inHand = null;
    if (paced != null) {
      context.pacer().replied(paced);
    }
    Listener current = listener;
    if (passedUp && current != null) {
      if (!response.status().isProvisional()) {
        listener = null;
        leavePacer(false);
      }
      current.response(response);
    }
    return true;
  }

  private void transmit(SIPMessage message) {
    if (message.getCSeq().getMethod().equals("ACK")) {
      context.outlet().acknowledge(Objects.requireNonNull(invite), Objects.requireNonNull(inHand));
    } else if (paced != null && isSent()) {
      context.pacer().repeat(paced);
    } else {
      write();
    }
  }

  private void write() {
    context.outlet().send(flow, octets, label, this::outOfReach);
  }

  private void leavePacer(boolean failed) {
    PacedMessage left = paced;
    paced = null;
    if (left != null) {
      context.pacer().over(left, failed);
    }
  }

  void outOfReach(String reason) {
    fail(SipStatus.SERVICE_UNAVAILABLE, flow + " is out of reach: " + reason);
  }

  private void timedOut() {
    if (!heard) {
      context.outlet().unanswered(flow);
    }
    fail(SipStatus.REQUEST_TIMEOUT, "no response from " + flow + " within 32 s");
  }

  private void fail(SipStatus as, String reason) {
    Listener current = listener;
    if (current != null) {
      leavePacer(true);
      abandon();
      current.failed(as, reason);
    }
  }

  private final class Turn implements PacedMessage.Sender {
    @Override
    public void start() {
      ClientTransaction.this.start();
    }

    @Override
    public void sendAgain() {
      write();
    }

    @Override
    public void giveUp(String reason) {
      fail(SipStatus.REQUEST_TIMEOUT, reason);
    }
  }

  private static final class Machine extends SIPClientTransactionImpl {
    private static final long serialVersionUID = 1;

    Machine(JainStack stack, FlowChannel channel) {
      super(stack, channel);
    }
  }

  private final class Upward implements ServerResponseInterface {
    @Override
    public void processResponse(SIPResponse response, MessageChannel channel, SIPDialog dialog) {
      passedUp = true;
    }

    @Override
    public void processResponse(SIPResponse response, MessageChannel channel) {
      passedUp = true;
    }
  }
}
