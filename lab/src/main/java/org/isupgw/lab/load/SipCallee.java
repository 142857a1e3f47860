package org.isupgw.lab.load;

import java.net.SocketAddress;
import org.jspecify.annotations.Nullable;

/** The user agent server of one call. */
final class SipCallee extends SipEnd {
  private final String inviteCseq;
  private @Nullable Call call;

  /** Kept until the ACK, or its time-out. */
  private @Nullable SipText invite;

  private boolean ringing;
  private boolean hungUp;

  SipCallee(SipPeer peer, SipText invite, SocketAddress source) {
    super(peer, invite.callId, source);
    inviteCseq = invite.cseq;
  }

  void take(SipText request) {
    invite = request;
    int id = Numbers.id(request.startLine);
    Call reached = peer.calls.reach(id < 0 ? Numbers.id(request.from) : id, this);
    call = reached;
    if (reached == null) {
      // Its caller has given up.
      refuse(request, "480 Gone Away");
    } else {
      ringing = true;
      peer.send(request.response("180 Ringing", peer.contact + SipText.NO_BODY), remote);
      reached.ring(timer, () -> answer(request));
    }
  }

  @Override
  public void hangUp() {
    hungUp = true;
    if (invite == null) {
      // RFC 3261 15: no BYE before the ACK, or its time-out.
      bye();
    } else if (ringing) {
      refuse(invite, "480 Gone Away");
    }
  }

  @Override
  void request(SipText request, SocketAddress source) {
    if (request.cseq.equals(inviteCseq)) {
      // An INVITE that comes again needs nothing: its final response will be repeated.
      return;
    }
    super.request(request, source);
    if (invite != null && ringing && request.method().equals("CANCEL")) {
      refuse(invite, "487 Request Terminated");
    } else if (invite != null && !ringing && request.method().equals("ACK")) {
      settle(hungUp);
    }
  }

  @Override
  void ended(@Nullable String reason) {
    if (call != null) {
      call.calleeEnded(reason == null ? "time-out: no ACK" : reason, "BYE".equals(reason));
    }
  }

  private void answer(SipText request) {
    ringing = false;
    confirm(request, request.taggedTo(), request.from);
    repeat(request.response("200 OK", peer.session), T2, () -> settle(true));
  }

  private void refuse(SipText request, String status) {
    ringing = false;
    repeat(request.response(status, SipText.NO_BODY), T2, () -> settle(true));
  }

  /** The INVITE is over. */
  private void settle(boolean leave) {
    invite = null;
    timer.stop();
    if (!confirmed()) {
      end("CANCEL");
    } else if (leave) {
      bye();
    }
  }
}
