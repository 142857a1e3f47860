package org.isupgw.sip.session;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.isupgw.mapping.sip.HeaderValue;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.sip.session.SavedInvite.Attempt;
import org.isupgw.sip.transaction.ServerTransaction;
import org.isupgw.sip.transaction.SipMessage;
import org.isupgw.sip.trunk.SipPeer;
import org.isupgw.sip.wire.Flow;

/** Ends the INVITEs that an earlier process left open. The saved calls bound its table. */
public final class AbandonedInvites {
  /** The CANCEL may take 32 s to get through, and the final response as long again. */
  private static final Duration REMEMBERED = Repeater.GIVE_UP.multipliedBy(2);

  private record Cancelled(SipPeer peer, Flow flow, SipContent bye) {}

  private final Sessions sessions;
  private final Map<String, Cancelled> cancelled = new HashMap<>();

  AbandonedInvites(Sessions sessions) {
    this.sessions = sessions;
  }

  /** Gives the peer's INVITE a failure response, which is repeated until its ACK. */
  public void refuse(SavedInvite.Received saved, SipStatus status, SipContent content) {
    Optional<SipMessage> head = sessions.onListener(saved.head()).parse();
    if (head.isEmpty()) {
      return;
    }
    ServerTransaction invite =
        sessions.transactions.refuseOpen(head.get(), saved.ownTag(), status, content);
    if (head.get().flow().transport().isReliable()) {
      // The transaction sends it only once, and its connection is yet to be made.
      Repeater repeater = new Repeater(sessions.scheduler, Repeater.T2);
      Runnable again =
          () -> {
            if (invite.awaitsAck()) {
              invite.resend();
            } else {
              repeater.stop();
            }
          };
      repeater.start(again, () -> {});
    }
  }

  /**
   * Cancels INVITEs of ours. Their provisional responses may have gone to the earlier process or to
   * none, so the CANCEL waits for no further one.
   *
   * @param bye for a 2xx that comes all the same
   */
  public void cancel(SavedInvite.Sent saved, SipPeer peer, SipHeaders headers, SipContent bye) {
    for (Attempt invite : saved.attempts()) {
      String key = key(invite.identity(), invite.sequence());
      Flow flow = sessions.onListener(invite.flow());
      cancelled.put(key, new Cancelled(peer, flow, bye));
      var unused = sessions.scheduler.schedule(REMEMBERED, () -> cancelled.remove(key));
      sessions.transactions.cancelOpen(flow, invite.requestUri(), invite.cancel(headers));
    }
  }

  /** Sends ACK and BYE for a 2xx. False unless it is one, to an INVITE that was cancelled here. */
  public boolean hangsUp(SipMessage response) {
    Cancelled ours = cancelled.get(key(response.headers(), response.sequence()));
    if (ours == null
        || !response.status().isSuccess()
        || (ours.flow().isSecure() && !response.flow().isSecure())) {
      return false;
    }
    sessions.lateAnswers().hangUp(ours.peer(), ours.flow(), response, ours.bye());
    return true;
  }

  private static String key(SipHeaders headers, long sequence) {
    String tag = HeaderValue.parse(headers.first("From").orElse("")).parameter("tag").orElse("");
    return headers.first("Call-ID").orElse("") + ' ' + tag + ' ' + sequence;
  }
}
