package org.isupgw.gateway.sip.session;

import org.isupgw.gateway.sip.transaction.ClientTransaction;
import org.isupgw.gateway.sip.transaction.ServerTransaction;
import org.isupgw.gateway.sip.transaction.SipMessage;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipStatus;
import org.jspecify.annotations.Nullable;

/** The SIP signalling of one call, in what is the same whichever side began it. */
public abstract class Session {
  /** Hears nothing after the end, whoever brought that about. */
  public interface User {
    /** A re-INVITE or UPDATE has come, and waits for its reply. */
    void changeRequested(Change change);

    /** Our 2xx to an INVITE has been acknowledged. */
    void acknowledged(SipContent ack);

    void ended(SessionEnd end);
  }

  final Sessions sessions;
  final SipPeer peer;
  private final String callId;
  private final String ownTag;
  private @Nullable User user;
  private @Nullable Dialog dialog;
  private @Nullable ServerTransaction changing;
  private @Nullable Repeater unacknowledged;
  private long unacknowledgedSequence;
  private @Nullable SipContent heldBye;
  private boolean over;

  Session(Sessions sessions, SipPeer peer, String callId, String ownTag) {
    this.sessions = sessions;
    this.peer = peer;
    this.callId = callId;
    this.ownTag = ownTag;
  }

  /** A request to change the session. Exactly one of its replies is to be given. */
  public final class Change {
    private final SipMessage request;
    private final ServerTransaction transaction;

    private Change(SipMessage request, ServerTransaction transaction) {
      this.request = request;
      this.transaction = transaction;
    }

    public SipContent content() {
      return request.content();
    }

    /** A re-INVITE without an offer asks for one; an UPDATE does not. */
    public boolean isInvite() {
      return request.method().equals("INVITE");
    }

    public void accept(SipContent content) {
      if (dialog != null && !transaction.isAnswered()) {
        dialog.refreshTarget(request);
        transaction.respond(SipStatus.OK, content.with("Contact", dialog.contact()));
        if (isInvite()) {
          awaitAck(transaction, request.sequence());
        }
      }
    }

    public void refuse(SipStatus status, SipContent content) {
      transaction.respond(status, content);
    }
  }

  public final String callId() {
    return callId;
  }

  public final SipPeer peer() {
    return peer;
  }

  /** Takes a request that bears our tag. */
  public final void request(SipMessage request, ServerTransaction transaction) {
    if (dialog == null || !dialog.remoteTag().equals(request.fromTag())) {
      transaction.respond(SipStatus.NO_SUCH_CALL);
    } else if (!dialog.inOrder(request)) {
      transaction.respond(SipStatus.SERVER_ERROR);
    } else if (request.method().equals("BYE")) {
      transaction.respond(SipStatus.OK);
      byeReceived(request);
    } else if (user == null) {
      transaction.respond(SipStatus.NO_SUCH_CALL);
    } else if (request.method().equals("OPTIONS")) {
      transaction.respond(SipStatus.OK, Capabilities.OPTIONS);
    } else {
      change(request, transaction, user);
    }
  }

  /** Takes the ACK of a 2xx. */
  public final void ack(SipMessage ack) {
    if (unacknowledged != null && ack.sequence() == unacknowledgedSequence) {
      stopRepeating();
      if (user != null) {
        user.acknowledged(ack.content());
      } else if (heldBye != null) {
        bye(heldBye);
      }
    }
  }

  /** Takes a 2xx to an INVITE whose transaction is over. */
  public void lateSuccess(SipMessage response) {}

  /** Whether the first INVITE has had its 2xx. */
  abstract boolean isAnswered();

  /** The peer has sent BYE before the answer. */
  void endEarly() {}

  /** The session is about to leave the table. */
  void forgotten() {}

  final void begin(User newUser) {
    user = newUser;
    sessions.add(ownTag, this);
  }

  final void setDialog(Dialog newDialog) {
    dialog = newDialog;
  }

  final boolean hasUser() {
    return user != null;
  }

  /** Repeats a 2xx to an INVITE until its ACK, and ends the call if none comes. */
  final void awaitAck(ServerTransaction invite, long sequence) {
    stopRepeating();
    unacknowledgedSequence = sequence;
    unacknowledged = new Repeater(sessions.scheduler, invite::resend, this::neverAcknowledged);
  }

  /** Ends an answered call. The BYE waits for an ACK that is still due (RFC 3261 15). */
  final void bye(SipContent content) {
    dismissUser();
    if (unacknowledged != null) {
      heldBye = content;
    } else if (dialog != null && !over) {
      over = true;
      dialog.send("BYE", content, new ByeOutcome());
    }
  }

  /** Takes the user off the session, without telling it. */
  final void dismissUser() {
    user = null;
    if (changing != null) {
      changing.respond(SipStatus.REQUEST_TERMINATED);
      changing = null;
    }
  }

  /** Tells the user of the end, if it is still there. */
  final void tellEnd(SessionEnd end) {
    User told = user;
    dismissUser();
    if (told != null) {
      told.ended(end);
    }
  }

  final void forget() {
    over = true;
    stopRepeating();
    sessions.remove(ownTag);
    forgotten();
  }

  private void change(SipMessage request, ServerTransaction transaction, User listener) {
    boolean busy = changing != null && !changing.isAnswered();
    boolean offers = request.method().equals("INVITE") || request.content().body().length > 0;
    if (busy || (offers && !isAnswered())) {
      // RFC 3261 14.2, RFC 3311 5.2
      transaction.respond(SipStatus.SERVER_ERROR, SipContent.EMPTY.with("Retry-After", "1"));
    } else if (offers && unacknowledged != null) {
      // The ACK may still bring an answer (RFC 5407 3.1.4).
      transaction.respond(SipStatus.REQUEST_PENDING);
    } else {
      changing = transaction;
      listener.changeRequested(new Change(request, transaction));
    }
  }

  private void byeReceived(SipMessage bye) {
    if (!isAnswered()) {
      endEarly();
    }
    forget();
    tellEnd(new SessionEnd(true, null, bye.content(), peer.name() + " sent BYE"));
  }

  private void neverAcknowledged() {
    unacknowledged = null;
    tellEnd(
        SessionEnd.fault(
            SipStatus.REQUEST_TIMEOUT, peer.name() + " did not acknowledge our 200 within 32 s"));
    bye(heldBye != null ? heldBye : SipContent.EMPTY);
  }

  private void stopRepeating() {
    if (unacknowledged != null) {
      unacknowledged.stop();
      unacknowledged = null;
    }
  }

  /** The session stays known until then, so that a BYE which crosses ours gets its 200. */
  private final class ByeOutcome implements ClientTransaction.Listener {
    @Override
    public void response(SipMessage response) {
      if (!response.status().isProvisional()) {
        forget();
      }
    }

    @Override
    public void failed(SipStatus as, String reason) {
      forget();
    }
  }
}
