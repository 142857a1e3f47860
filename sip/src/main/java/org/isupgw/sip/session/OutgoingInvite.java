package org.isupgw.sip.session;

import java.util.List;
import org.isupgw.config.SipConfig;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.trunk.Invitation;
import org.isupgw.runtime.Timer;
import org.isupgw.sip.transaction.ClientTransaction;
import org.isupgw.sip.transaction.SipMessage;
import org.isupgw.sip.transaction.Transactions;
import org.isupgw.sip.trunk.PeerAddress;
import org.isupgw.sip.trunk.SipPeer;
import org.isupgw.sip.wire.Flow;
import org.jspecify.annotations.Nullable;

/** One INVITE that is to begin a session, until its final response. */
final class OutgoingInvite implements ClientTransaction.Listener {
  final Invitation invitation;
  final Flow flow;
  final PeerAddress address;
  final SipHeaders authorization;

  /** How often it has been sent before, to be challenged, mended or to fail. */
  final int retries;

  private final OutgoingSession session;
  final SavedInvite.Attempt saved;
  private final ClientTransaction transaction;
  private final long mark;
  private final Runnable endWait;
  private boolean proceeding;
  private @Nullable SipHeaders cancellation;
  private @Nullable ClientTransaction cancel;
  private final Timer cancelGuard;

  /** Frees a later process from sending a CANCEL that may not have left yet. */
  private Runnable owed = () -> {};

  OutgoingInvite(
      OutgoingSession session, Invitation invitation, Flow flow, long sequence, int retries) {
    this.session = session;
    this.invitation = invitation;
    this.flow = flow;
    this.retries = retries;
    cancelGuard = new Timer(session.sessions.scheduler);
    SipPeer peer = session.peer;
    Transactions transactions = session.sessions.transactions;
    SipHeaders routing =
        SipHeaders.of("Via", Dialog.via(transactions, peer, flow))
            .with("Max-Forwards", Integer.toString(invitation.maxForwards()));
    for (String route : peer.routeSet()) {
      routing = routing.with("Route", "<" + route + ">");
    }
    SipHeaders identity =
        routing
            .with("From", invitation.from() + ";tag=" + session.ownTag())
            .with("To", invitation.to())
            .with("Call-ID", session.callId());
    Credentials credentials = session.credentials;
    String uri = invitation.requestUri();
    saved = new SavedInvite.Attempt(flow, uri, identity, sequence, List.of());
    authorization = credentials == null ? SipHeaders.NONE : credentials.authorize("INVITE", uri);
    SipHeaders headers =
        identity
            .with("CSeq", sequence + " INVITE")
            .with("Contact", ContactUser.into(Dialog.contact(peer, flow), invitation.contactUser()))
            .with(Capabilities.inviting(peer))
            .with(session.timer.request())
            .with(authorization);
    if (peer.config().prack() == SipConfig.Prack.REQUIRED) {
      headers = headers.with("Require", Capabilities.RELIABLE);
    }
    SipContent content = invitation.content();
    SipContent whole = new SipContent(headers.with(content.headers()), content.body());
    address = peer.targets().at(flow.remote());
    mark = address.invited();
    endWait = session.hunt.await(this);
    transaction = transactions.send(flow, "INVITE", uri, whole, this);
  }

  /** Whether anything has come back, so that the address it went to is alive. */
  boolean isProceeding() {
    return proceeding;
  }

  boolean isCancelled() {
    return cancellation != null;
  }

  /** Counts against its address that it has had no response. */
  void missed(String reason) {
    address.missed(mark, reason);
  }

  /** Its call goes on elsewhere, and its session hears no more of it. */
  void leave() {
    endWait.run();
    transaction.abandon();
    session.sessions.left().add(session.peer, saved);
  }

  /** The CANCEL waits for the first provisional response (RFC 3261 9.1). */
  void cancel(SipHeaders headers) {
    if (cancellation == null) {
      cancellation = headers;
      endWait.run();
      if (!proceeding) {
        owe(headers);
      }
      sendCancelIfDue();
    }
  }

  /** Another INVITE is answered. The call's saved state then no longer has this one. */
  void supersede(SipHeaders headers) {
    boolean leavesNow = cancellation == null && proceeding;
    cancel(headers);
    if (leavesNow) {
      owe(headers);
    }
  }

  @Override
  public void response(SipMessage response) {
    SipStatus status = response.status();
    if (!proceeding) {
      endWait.run();
      address.responded();
    }
    if (status.isProvisional()) {
      proceeding = true;
      sendCancelIfDue();
      if (!status.equals(SipStatus.TRYING) && cancellation == null) {
        session.progress(this, response);
      }
      return;
    }
    stopCancelling();
    if (status.isSuccess()) {
      session.succeeded(this, response);
    } else {
      session.refused(this, response);
    }
  }

  @Override
  public void failed(SipStatus as, String reason) {
    if (!proceeding) {
      endWait.run();
      missed(reason);
    }
    stopCancelling();
    session.failed(this, as, reason);
  }

  private void sendCancelIfDue() {
    if (cancellation == null || !proceeding || cancel != null) {
      return;
    }
    Sessions sessions = session.sessions;
    settle();
    cancel =
        sessions.transactions.send(
            flow,
            "CANCEL",
            invitation.requestUri(),
            saved.cancel(cancellation),
            new CancelOutcome());
  }

  private void owe(SipHeaders headers) {
    owed =
        session.sessions.transactions.owe(
            flow, "CANCEL", saved.requestUri(), saved.cancel(headers));
  }

  private void settle() {
    owed.run();
    owed = () -> {};
  }

  private void stopCancelling() {
    settle();
    session.changing();
    cancelGuard.stop();
    if (cancel != null && !cancel.isSent()) {
      cancel.abandon();
    }
  }

  private void giveUp() {
    transaction.abandon();
    failed(SipStatus.REQUEST_TIMEOUT, "no final response after our CANCEL");
  }

  /** The wait for the INVITE's final response begins when the CANCEL has had its turn. */
  private final class CancelOutcome implements ClientTransaction.Listener {
    @Override
    public void sent() {
      cancelGuard.start(Repeater.GIVE_UP, OutgoingInvite.this::giveUp);
    }

    @Override
    public void response(SipMessage response) {}

    @Override
    public void failed(SipStatus as, String reason) {
      if (cancel != null && !cancel.isSent()) {
        giveUp();
      }
    }
  }
}
