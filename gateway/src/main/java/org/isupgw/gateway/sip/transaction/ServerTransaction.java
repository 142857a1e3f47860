package org.isupgw.gateway.sip.transaction;

import gov.nist.javax.sip.message.SIPRequest;
import gov.nist.javax.sip.message.SIPResponse;
import gov.nist.javax.sip.stack.SIPServerTransactionImpl;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.function.Consumer;
import javax.sip.TransactionState;
import org.isupgw.gateway.sip.wire.Flow;
import org.isupgw.gateway.sip.wire.SipWire;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipStatus;
import org.jspecify.annotations.Nullable;

/** A received request and our responses to it (RFC 3261 17.2). It must get a final response. */
public final class ServerTransaction {
  /** What one takes of the heap besides its messages. */
  private static final int WEIGHT = 1200;

  private final SipWire wire;
  private final Flow flow;
  private @Nullable Machine machine;
  private Room.@Nullable Claim claim;
  private @Nullable SipMessage request;
  private @Nullable Consumer<SipMessage> onCancel;
  private String tag;
  private byte @Nullable [] latest;

  /** One that is in no table, and repeats nothing. */
  ServerTransaction(SipWire wire, SipMessage request, Flow flow, String tag) {
    this.wire = wire;
    this.flow = flow;
    this.request = request;
    this.tag = tag;
  }

  ServerTransaction(
      JainStack stack,
      SipWire wire,
      SipMessage request,
      Flow flow,
      String tag,
      Room room,
      Runnable forget) {
    this(wire, request, flow, tag);
    Room.Claim held = room.claim(WEIGHT + request.weight);
    claim = held;
    Runnable end =
        () -> {
          held.release();
          forget.run();
        };
    machine = new Machine(stack, new FlowChannel(stack, flow, response -> resend()));
    machine.setApplicationData(end);
    machine.setRequestInterface((passed, channel) -> {});
    machine.processRequest((SIPRequest) request.core, machine.getMessageChannel());
  }

  /** The tag that our responses give to a To header without one. */
  public String tag() {
    return tag;
  }

  /** Whether the final response has been sent. */
  public boolean isAnswered() {
    return request == null;
  }

  /** Names who hears a CANCEL that comes before the final response. */
  public void onCancel(Consumer<SipMessage> listener) {
    onCancel = listener;
  }

  public void respond(SipStatus status) {
    respond(status, SipContent.EMPTY);
  }

  /** Does nothing after the final response. */
  public void respond(SipStatus status, SipContent content) {
    SipMessage open = request;
    if (open == null) {
      return;
    }
    latest = SipWriter.response(open, status, status.equals(SipStatus.TRYING) ? "" : tag, content);
    if (!status.isProvisional()) {
      request = null;
      onCancel = null;
    }
    if (machine == null || claim == null) {
      resend();
      return;
    }
    // Timer J keeps little of a request, but a refused INVITE stays whole until its ACK.
    boolean kept = request != null || (open.method().equals("INVITE") && !status.isSuccess());
    claim.set(WEIGHT + latest.length + (kept ? open.weight : open.excess()));
    try {
      machine.sendMessage(((SIPRequest) open.core).createResponse(status.code()));
    } catch (IOException e) {
      throw new UncheckedIOException("sending on a flow does not throw", e);
    }
  }

  /** Sends the latest response again; a 2xx to INVITE is the session's to repeat (13.3.1.4). */
  public void resend() {
    if (latest != null) {
      wire.send(flow, latest);
    }
  }

  void repeated(SipMessage again) {
    Machine running = Objects.requireNonNull(machine);
    running.processRequest((SIPRequest) again.core, running.getMessageChannel());
  }

  /** Takes the ACK of a failure response. The ACK of a 2xx is no part of the transaction. */
  boolean absorbs(SipMessage ack) {
    Machine running = Objects.requireNonNull(machine);
    if (TransactionState.COMPLETED.equals(running.getState())) {
      repeated(ack);
    }
    return running.getLastResponseStatusCode() >= 300;
  }

  /** Answers the CANCEL with the tag of this transaction, and passes it on if in time (9.2). */
  void cancelledBy(SipMessage cancel, ServerTransaction its) {
    its.tag = tag;
    its.respond(SipStatus.OK);
    if (onCancel != null) {
      onCancel.accept(cancel);
    }
  }

  private final class Machine extends SIPServerTransactionImpl {
    private static final long serialVersionUID = 1;

    Machine(JainStack stack, FlowChannel channel) {
      super(stack, channel);
    }

    @Override
    protected void sendResponse(SIPResponse response) {
      resend();
    }

    @Override
    public void resendLastResponseAsBytes() {
      resend();
    }
  }
}
