package org.isupgw.sip.session;

import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.isupgw.mapping.sip.HeaderValue;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.sip.session.SavedInvite.Attempt;
import org.isupgw.sip.transaction.ClientTransaction;
import org.isupgw.sip.transaction.ServerTransaction;
import org.isupgw.sip.transaction.SipMessage;
import org.isupgw.sip.trunk.SipPeer;
import org.isupgw.sip.wire.Flow;

/**
 * Ends the INVITEs that an earlier process left open. The saved calls bound its table.
 *
 * <p>That process may have seen an INVITE answered and not have saved that. Its peer then does not
 * react as one with an open INVITE would, and only on that evidence does a BYE follow.
 */
public final class AbandonedInvites {
  /** The CANCEL may take 32 s to get through, and the final response as long again. */
  private static final Duration REMEMBERED = Repeater.GIVE_UP.multipliedBy(2);

  private final Sessions sessions;
  private final Map<String, Cancelled> cancelled = new HashMap<>();

  AbandonedInvites(Sessions sessions) {
    this.sessions = sessions;
  }

  /**
   * Gives the peer's INVITE a failure response, which is repeated until its ACK. A caller that has
   * had a 2xx passes it over (RFC 6026 7.2).
   */
  public void refuse(
      SavedInvite.Received saved, SipPeer peer, SipStatus status, SipContent content) {
    Optional<SipMessage> head = sessions.onListener(saved.head()).parse();
    if (head.isEmpty()) {
      return;
    }
    Consumer<ServerTransaction> unlessAcknowledged =
        refused ->
            afterRepetitions(
                () -> {
                  if (refused.awaitsAck()) {
                    var dialog =
                        Dialog.answering(sessions.transactions, peer, head.get(), saved.ownTag());
                    bye(peer, dialog, content);
                  }
                });
    ServerTransaction invite =
        sessions.transactions.refuseOpen(
            head.get(), saved.ownTag(), status, content, unlessAcknowledged);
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
      Cancelled ours = new Cancelled(invite, peer, flow, bye);
      cancelled.put(key, ours);
      var unused = sessions.scheduler.schedule(REMEMBERED, () -> cancelled.remove(key));
      sessions.transactions.cancelOpen(
          flow, invite.requestUri(), invite.cancel(headers), ours::heard);
    }
  }

  /** Sends ACK and BYE for a 2xx. False unless it is one, to an INVITE that was cancelled here. */
  public boolean hangsUp(SipMessage response) {
    Cancelled ours = cancelled.get(key(response.headers(), response.sequence()));
    if (ours == null
        || !response.status().isSuccess()
        || (ours.flow.isSecure() && !response.flow().isSecure())) {
      return false;
    }
    ours.heard(response);
    sessions.lateAnswers().hangUp(ours.peer, ours.flow, response, ours.bye);
    return true;
  }

  private void afterRepetitions(Runnable task) {
    var unused = sessions.scheduler.schedule(Resumption.REPEATED, task);
  }

  private void bye(SipPeer peer, Dialog dialog, SipContent content) {
    dialog.skip(2 * Resumption.LEAP);
    Credentials credentials = Credentials.of(peer, sessions.transactions);
    new Request(dialog, "BYE", content, credentials, ClientTransaction.Listener.NOBODY, () -> {})
        .send();
  }

  /** An INVITE of ours whose CANCEL is under way. */
  private final class Cancelled {
    private final Attempt invite;
    private final SipPeer peer;
    private final Flow flow;
    private final SipContent bye;
    private boolean hasFinalResponse;

    Cancelled(Attempt invite, SipPeer peer, Flow flow, SipContent bye) {
      this.invite = invite;
      this.peer = peer;
      this.flow = flow;
      this.bye = bye;
    }

    /** Takes a final response. A callee repeats that to the INVITE until it has had its ACK. */
    void heard(SipMessage response) {
      if (response.method().equals("INVITE")) {
        hasFinalResponse = true;
      } else {
        afterRepetitions(() -> endDialogs(response));
      }
    }

    /** The 200 to a CANCEL has the To tag of the responses to its INVITE (RFC 3261 9.2). */
    private void endDialogs(SipMessage toCancel) {
      if (hasFinalResponse) {
        return;
      }
      Map<String, Dialog> byTag = new LinkedHashMap<>();
      for (SavedInvite.EarlyDialog early : invite.dialogs()) {
        Dialog dialog = Dialog.early(sessions, peer, invite, early);
        byTag.put(dialog.remoteTag(), dialog);
      }
      if (toCancel.status().isSuccess() && !toCancel.toTag().isEmpty()) {
        byTag.computeIfAbsent(
            toCancel.toTag(), tag -> Dialog.calling(sessions.transactions, peer, flow, toCancel));
      }
      byTag.values().forEach(dialog -> bye(peer, dialog, bye));
    }
  }

  static String key(SipHeaders headers, long sequence) {
    String tag = HeaderValue.parse(headers.first("From").orElse("")).parameter("tag").orElse("");
    return headers.first("Call-ID").orElse("") + ' ' + tag + ' ' + sequence;
  }
}
