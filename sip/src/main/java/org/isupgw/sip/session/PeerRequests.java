package org.isupgw.sip.session;

import java.util.List;
import java.util.Optional;
import org.isupgw.mapping.Body;
import org.isupgw.mapping.InfoBody;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.trunk.Refusal;
import org.isupgw.sdp.Key;
import org.isupgw.sip.transaction.ServerTransaction;
import org.isupgw.sip.transaction.SipMessage;

/** Checks the peer's requests within a dialog (RFC 3261 12.2.2), and takes each by its method. */
final class PeerRequests {
  private PeerRequests() {}

  static void take(Session session, SipMessage request, ServerTransaction transaction) {
    session.changing();
    Dialog its = session.dialogOf(request.fromTag());
    Optional<SipHeaders> unsupported = Capabilities.unsupported(request.headers(), session.peer);
    if (its == null || (!session.carriesCall() && !request.method().equals("BYE"))) {
      transaction.respond(SipStatus.NO_SUCH_CALL);
    } else if (!its.inOrder(request)) {
      transaction.respond(SipStatus.SERVER_ERROR);
    } else if (unsupported.isPresent()) {
      transaction.respond(SipStatus.BAD_EXTENSION, SipContent.of(unsupported.get()));
    } else {
      Resumption resumption = session.resumption();
      if (resumption != null) {
        resumption.heard(request);
      }
      switch (request.method()) {
        case "BYE" -> bye(session, request, transaction);
        case "OPTIONS" -> transaction.respond(SipStatus.OK, Capabilities.options(session.peer));
        case "INFO" -> info(session, request, transaction);
        case "PRACK" -> session.prack(request, transaction);
        default -> session.peerChanges().request(its, request, transaction);
      }
    }
  }

  private static void info(Session session, SipMessage info, ServerTransaction transaction) {
    List<Key> keys;
    try {
      keys = InfoBody.keys(info.content());
    } catch (Refusal refusal) {
      SipContent why = SipContent.of(refusal.headers());
      transaction.respond(
          refusal.status(), Capabilities.refusing(refusal.status(), why, session.peer));
      return;
    }
    Resumption resumption = session.resumption();
    if ((resumption != null && resumption.isInherited(info.sequence()))
        || session.infos.wasTaken(info)) {
      transaction.respond(SipStatus.OK);
    } else if (keys.stream().allMatch(session.mediaUser()::keyReceived)) {
      session.infos.taken(info);
      transaction.respond(SipStatus.OK);
      // A key may have made service logic end the call.
      if (session.carriesCall()) {
        session.user().informed(info.content());
      }
    } else {
      // RFC 3261 21.5.1. A 503 would tell an SBC that all of the gateway is out.
      PeerChanges.tryLater(transaction);
    }
  }

  /** A BYE of ours that is still held will never leave, so the 200 has its advice of charge. */
  private static SipContent byeReply(Session session, SipMessage bye) {
    if (session.state() instanceof SessionState.ByeHeld held) {
      return Body.rendered(held.bye());
    }
    return session.carriesCall() ? session.user().byeReply(bye.content()) : SipContent.EMPTY;
  }

  private static void bye(Session session, SipMessage bye, ServerTransaction transaction) {
    transaction.respond(SipStatus.OK, byeReply(session, bye));
    if (session.isAnswered()) {
      session.forget();
    } else if (!session.endEarly(bye)) {
      return;
    }
    session.tellEnd(new SessionEnd(true, null, bye.content(), session.peer.name() + " sent BYE"));
  }
}
