package org.isupgw.gateway.sip.session;

import java.util.HashMap;
import java.util.Map;
import org.isupgw.gateway.sip.transaction.ClientTransaction;
import org.isupgw.gateway.sip.transaction.SipMessage;
import org.isupgw.gateway.sip.wire.Flow;
import org.isupgw.isup.circuit.Scheduler;
import org.isupgw.mapping.Invitation;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.jspecify.annotations.Nullable;

/** A session that we begin: we are the UAC of its INVITE. */
public final class OutgoingSession extends Session {
  /** Also hears how the INVITE fares. */
  public interface Caller extends User {
    /** A provisional response other than 100. */
    void progress(SipStatus status, SipContent content);

    void answered(SipContent content);
  }

  private static final int MAX_FORKS = 16;

  private final String ownTag;
  private final Map<String, Runnable> acksByTag = new HashMap<>(2);
  private @Nullable Invite pending;
  private boolean answered;

  public OutgoingSession(Sessions sessions, SipPeer peer) {
    this(sessions, peer, sessions.transactions.token());
  }

  private OutgoingSession(Sessions sessions, SipPeer peer, String ownTag) {
    super(sessions, peer, sessions.transactions.token() + sessions.transactions.token(), ownTag);
    this.ownTag = ownTag;
  }

  /** Sends the INVITE. */
  public void start(Invitation invitation, Caller caller) {
    begin(caller);
    pending = new Invite(invitation, caller);
  }

  /** Ends the session: with CANCEL, which takes only the headers, or with BYE. */
  public void end(SipContent content) {
    if (pending != null) {
      dismissUser();
      pending.cancel(content.headers());
    } else {
      bye(content);
    }
  }

  /** A repeated 2xx gets its ACK again; that of a further fork is hung up (RFC 3261 13.2.2.4). */
  @Override
  public void lateSuccess(SipMessage response) {
    Runnable ack = acksByTag.get(response.toTag());
    if (ack != null) {
      ack.run();
    } else if (answered && acksByTag.size() < MAX_FORKS) {
      confirm(response).send("BYE", SipContent.EMPTY, ClientTransaction.Listener.NOBODY);
    }
  }

  @Override
  public boolean isAnswered() {
    return answered;
  }

  private Dialog confirm(SipMessage response) {
    Dialog dialog = Dialog.calling(sessions.transactions, peer, peer.flow(), response);
    acksByTag.put(response.toTag(), dialog.acknowledge(response, SipContent.EMPTY));
    return dialog;
  }

  /** The first INVITE, until its final response. */
  private final class Invite implements ClientTransaction.Listener {
    private final Caller caller;
    private final String uri;
    private final SipHeaders identity;
    private final ClientTransaction transaction;
    private boolean proceeding;
    private @Nullable SipHeaders cancellation;
    private Scheduler.@Nullable Timeout cancelGuard;

    Invite(Invitation invitation, Caller caller) {
      this.caller = caller;
      Flow flow = peer.flow();
      uri = invitation.requestUri();
      identity =
          SipHeaders.of("Via", Dialog.via(sessions.transactions, peer, flow))
              .with("Max-Forwards", Integer.toString(invitation.maxForwards()))
              .with("From", invitation.from() + ";tag=" + ownTag)
              .with("To", invitation.to())
              .with("Call-ID", callId());
      SipHeaders headers =
          identity
              .with("CSeq", "1 INVITE")
              .with("Contact", Dialog.contact(peer, flow))
              .with(Capabilities.ALLOW)
              .with(invitation.content().headers());
      SipContent content = new SipContent(headers, invitation.content().body());
      transaction = sessions.transactions.send(flow, "INVITE", uri, content, this);
    }

    /** A CANCEL waits for the first provisional response (RFC 3261 9.1). */
    void cancel(SipHeaders headers) {
      if (cancellation == null) {
        cancellation = headers.without("Content-Type");
        sendCancelIfDue();
      }
    }

    @Override
    public void response(SipMessage response) {
      SipStatus status = response.status();
      if (status.isProvisional()) {
        proceeding = true;
        sendCancelIfDue();
        if (hasUser() && !status.equals(SipStatus.TRYING)) {
          caller.progress(status, response.content());
        }
      } else if (status.isSuccess()) {
        succeeded(response);
      } else {
        over(new SessionEnd(true, status, response.content(), peer.name() + " answered " + status));
      }
    }

    @Override
    public void failed(SipStatus as, String reason) {
      over(SessionEnd.fault(as, peer.name() + ": " + reason));
    }

    private void succeeded(SipMessage response) {
      finish();
      answered = true;
      setDialog(confirm(response));
      if (cancellation != null) {
        bye(SipContent.of(cancellation));
      } else {
        caller.answered(response.content());
      }
    }

    private void sendCancelIfDue() {
      if (cancellation == null || !proceeding || cancelGuard != null) {
        return;
      }
      SipContent content = SipContent.of(identity.with("CSeq", "1 CANCEL").with(cancellation));
      sessions.transactions.send(peer.flow(), "CANCEL", uri, content, NOBODY);
      cancelGuard =
          sessions.scheduler.schedule(
              Repeater.GIVE_UP,
              () -> {
                transaction.abandon();
                finish();
                forget();
              });
    }

    private void over(SessionEnd end) {
      finish();
      forget();
      tellEnd(end);
    }

    private void finish() {
      pending = null;
      if (cancelGuard != null) {
        cancelGuard.cancel();
      }
    }
  }
}
