package org.isupgw.lab.load;

import java.net.SocketAddress;
import org.jspecify.annotations.Nullable;

/** The user agent server of one call. It rings and answers at once. */
final class SipCallee extends SipEnd {
  private @Nullable Call call;

  /** Kept until the ACK. */
  private @Nullable SipText invite;

  private final String inviteCseq;
  private boolean hungUp;

  SipCallee(SipPeer peer, SipText invite, SocketAddress source) {
    super(peer, invite.callId, source);
    this.invite = invite;
    inviteCseq = invite.cseq;
  }

  void take() {
    SipText request = invite;
    if (request == null) {
      return;
    }
    int id = Numbers.id(request.startLine);
    call = peer.calls.reach(id < 0 ? Numbers.id(request.from) : id, this);
    if (call == null) {
      // Its caller has given up.
      repeat(request.response("480 Gone Away", SipText.NO_BODY), T2, () -> end(null));
      return;
    }
    confirm(request, request.taggedTo(), request.from);
    peer.send(request.response("180 Ringing", peer.contact + SipText.NO_BODY), remote);
    repeat(request.response("200 OK", peer.session), T2, this::bye);
  }

  @Override
  public void hangUp() {
    hungUp = true;
    // RFC 3261 15: no BYE before the ACK, or its time-out.
    if (invite == null) {
      bye();
    }
  }

  @Override
  void request(SipText request, SocketAddress source) {
    if (request.method().equals("ACK") && invite != null) {
      invite = null;
      timer.stop();
      if (call == null) {
        end(null);
      } else if (hungUp) {
        bye();
      }
    } else if (!request.cseq.equals(inviteCseq)) {
      // An INVITE that comes again needs nothing: its response is being repeated.
      super.request(request, source);
    }
  }

  @Override
  void ended(@Nullable String reason) {
    if (call != null) {
      call.calleeEnded(reason == null ? "time-out: no ACK" : reason, "BYE".equals(reason));
    }
  }
}
