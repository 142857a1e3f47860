package org.isupgw.lab.load;

import java.net.SocketAddress;
import org.jspecify.annotations.Nullable;

/** The user agent client of one call. */
final class SipCaller extends SipEnd {
  private final Call call;

  /** What INVITE and CANCEL share, from the Request-URI on. */
  private final String head;

  private final String from;
  private boolean proceeding;
  private boolean abandoned;

  SipCaller(SipPeer peer, Call call) {
    super(peer, call.id + "." + peer.nonce, peer.gateway);
    this.call = call;
    String called =
        call.kind == Kind.EMERGENCY ? Numbers.EMERGENCY : Numbers.COUNTRY + Numbers.called(call.id);
    String uri = "sip:" + called + "@" + peer.gatewayHost + ";user=phone";
    from = "<sip:" + Numbers.COUNTRY + Numbers.calling(call.id) + "@" + peer.host + ";user=phone>";
    head =
        uri
            + " SIP/2.0\r\n"
            + peer.via()
            + SipPeer.parties(from + ";tag=" + call.id, "<" + uri + ">", callId);
  }

  void invite() {
    String priority = call.kind == Kind.PRIORITY ? "Resource-Priority: ets.0\r\n" : "";
    repeat(
        "INVITE "
            + head
            + "CSeq: 1 INVITE\r\nP-Asserted-Identity: "
            + from
            + "\r\n"
            + priority
            + peer.session,
        TIMEOUT,
        () -> end("time-out: no response to INVITE"));
  }

  @Override
  public void hangUp() {
    abandoned = true;
    if (confirmed()) {
      bye();
    } else if (proceeding) {
      cancel();
    }
  }

  @Override
  void response(SipText response, SocketAddress source) {
    switch (response.method()) {
      case "INVITE" -> inviteResponse(response, source);
      case "CANCEL" -> {
        if (!confirmed()) {
          timer.start(TIMEOUT, () -> end("time-out: no response to INVITE"));
        }
      }
      default -> super.response(response, source);
    }
  }

  @Override
  void ended(@Nullable String reason) {
    call.callerEnded(reason);
  }

  private void inviteResponse(SipText response, SocketAddress source) {
    if (response.status >= 200) {
      peer.acknowledge(response, source);
    }
    if (confirmed()) {
      return;
    }
    if (response.status >= 300) {
      end("SIP " + response.status + (response.retryAfter ? " with Retry-After" : ""));
    } else if (response.status >= 200) {
      timer.stop();
      remote = source;
      confirm(response, response.from, response.to);
      if (abandoned) {
        bye();
      } else {
        call.answered();
      }
    } else if (!proceeding) {
      proceeding = true;
      timer.stop();
      // RFC 3261 9.1: a CANCEL had to wait for this.
      if (abandoned) {
        cancel();
      }
    }
  }

  private void cancel() {
    String cancel = "CANCEL " + head + "CSeq: 1 CANCEL\r\n" + SipText.NO_BODY;
    repeat(cancel, T2, () -> end("time-out: no response to CANCEL"));
  }
}
