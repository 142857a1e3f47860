package org.isupgw.sip.session;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.runtime.Timer;
import org.isupgw.sip.session.SavedInvite.Attempt;
import org.isupgw.sip.transaction.ClientTransaction;
import org.isupgw.sip.transaction.SipMessage;
import org.isupgw.sip.trunk.SipPeer;

/**
 * The INVITEs that had no response when their calls moved on. None is repeated, and none may ring
 * anyone if it has arrived after all. One that is forgotten is left to {@link LateAnswers}.
 */
public final class LeftInvites {
  static final int MOST = 2000;

  /** A peer may take 32 s to respond, and repeat its response for as long again. */
  private static final Duration REMEMBERED = Repeater.GIVE_UP.multipliedBy(2);

  private static final SipContent WHY = SessionEnd.telling(SipStatus.REQUEST_TIMEOUT);

  private final Sessions sessions;
  private final Map<String, Left> oldestFirst = new LinkedHashMap<>();

  LeftInvites(Sessions sessions) {
    this.sessions = sessions;
  }

  void add(SipPeer peer, Attempt invite) {
    if (oldestFirst.size() >= MOST) {
      oldestFirst.values().iterator().next().forget();
    }
    Left left = new Left(peer, invite);
    oldestFirst.put(left.key, left);
  }

  /** Takes a response to an INVITE. False unless that is one of these. */
  public boolean take(SipMessage response) {
    Left left =
        oldestFirst.isEmpty()
            ? null
            : oldestFirst.get(AbandonedInvites.key(response.headers(), response.sequence()));
    if (left == null || (left.invite.flow().isSecure() && !response.flow().isSecure())) {
      return false;
    }
    left.heard(response);
    return true;
  }

  private final class Left {
    private final SipPeer peer;
    private final Attempt invite;
    private final String key;
    private final Timer memory = new Timer(sessions.scheduler);

    /** Frees a later process from sending the CANCEL. */
    private final Runnable settled;

    private boolean heard;

    Left(SipPeer peer, Attempt invite) {
      this.peer = peer;
      this.invite = invite;
      key = AbandonedInvites.key(invite.identity(), invite.sequence());
      settled =
          sessions.transactions.owe(
              invite.flow(), "CANCEL", invite.requestUri(), invite.cancel(WHY.headers()));
      memory.start(REMEMBERED, this::forget);
    }

    /** The CANCEL has had to wait for a provisional response (RFC 3261 9.1). */
    void heard(SipMessage response) {
      SipStatus status = response.status();
      boolean first = !heard;
      heard = true;
      if (first) {
        settled.run();
        peer.targets().at(invite.flow().remote()).responded();
      }
      if (status.isSuccess()) {
        sessions.lateAnswers().hangUp(peer, invite.flow(), response, WHY);
      } else if (!status.isProvisional()) {
        SipHeaders routes = invite.identity().only("Route");
        sessions.lateAnswers().acknowledge(response, invite.flow(), invite.requestUri(), routes);
      } else if (first) {
        var unused =
            sessions.transactions.send(
                invite.flow(),
                "CANCEL",
                invite.requestUri(),
                invite.cancel(WHY.headers()),
                ClientTransaction.Listener.NOBODY);
      }
    }

    void forget() {
      memory.stop();
      oldestFirst.remove(key);
      if (!heard) {
        settled.run();
      }
    }
  }
}
