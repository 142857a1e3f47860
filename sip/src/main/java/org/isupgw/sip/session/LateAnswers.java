package org.isupgw.sip.session;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.isupgw.mapping.sip.HeaderValue;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.trunk.Invitation;
import org.isupgw.sip.transaction.ClientTransaction;
import org.isupgw.sip.transaction.SipMessage;
import org.isupgw.sip.transaction.Transactions;
import org.isupgw.sip.trunk.SipPeer;
import org.isupgw.sip.wire.Flow;

/**
 * Takes the responses to INVITEs of ours that we no longer know. One that proceeds is cancelled, a
 * failure is acknowledged, and the dialog of a 2xx is ended (RFC 3261 13.2.2.4). The response alone
 * says all that is needed, so a call that has ended costs no memory here.
 */
public final class LateAnswers {
  static final int MAX_ENDING = 1000;

  /** We no longer know how many requests went in the early dialog; CSeq may skip (12.2.2). */
  private static final int SKIPPED = 10_000;

  private final Transactions transactions;

  /**
   * The dialogs whose BYE is under way, each with what repeats its ACK, and the Via of each CANCEL.
   */
  private final Map<String, Runnable> ending = new HashMap<>();

  LateAnswers(Transactions transactions) {
    this.transactions = transactions;
  }

  /** Passes over a response whose INVITE was not ours (18.1.2). */
  public void take(SipPeer peer, SipMessage response) {
    if (!isToUs(peer, response)) {
      return;
    }
    if (response.status().isSuccess()) {
      hangUp(peer, response.flow(), response, SessionEnd.telling(SipStatus.REQUEST_TIMEOUT));
    } else {
      // The Request-URI is forgotten. It was mostly this one, and the branch decides (17.2.3).
      String uri = HeaderValue.parse(response.headers().first("To").orElseThrow()).uri();
      if (!Transactions.isUsable(uri)) {
        return;
      } else if (response.status().isProvisional()) {
        cancel(peer, response, uri);
      } else {
        acknowledge(response, response.flow(), uri, SipHeaders.NONE);
      }
    }
  }

  /** Sends ACK and BYE, unless too many are being ended. */
  void hangUp(SipPeer peer, Flow flow, SipMessage response, SipContent bye) {
    String key = String.join(" ", response.callId(), response.fromTag(), response.toTag());
    Runnable ack = ending.get(key);
    if (ack != null) {
      ack.run();
    } else if (ending.size() < MAX_ENDING) {
      Dialog dialog = Dialog.calling(transactions, peer, flow, response);
      ending.put(key, dialog.acknowledge(response));
      dialog.skip(SKIPPED);
      Credentials credentials = Credentials.of(peer, transactions);
      new Request(dialog, "BYE", bye, credentials, new Outcome(key), () -> {}).send();
    }
  }

  /** Sends the ACK of a failure response, as its transaction would have (17.1.1.3). */
  void acknowledge(SipMessage failure, Flow flow, String requestUri, SipHeaders routes) {
    SipHeaders its = failure.headers();
    SipHeaders headers =
        SipHeaders.of("Via", its.first("Via").orElseThrow())
            .with("Max-Forwards", Integer.toString(Invitation.MAX_FORWARDS))
            .with(routes)
            .with(its.only("From"))
            .with(its.only("To"))
            .with("Call-ID", failure.callId())
            .with("CSeq", failure.sequence() + " ACK");
    var unused = transactions.sendAck(flow, requestUri, SipContent.of(headers));
  }

  /** A peer that has stood still finds our INVITE when it wakes, and would ring for nobody. */
  private void cancel(SipPeer peer, SipMessage provisional, String uri) {
    SipHeaders its = provisional.headers();
    String via = its.first("Via").orElseThrow();
    if (ending.size() >= MAX_ENDING
        || transactions.isCancelling(provisional)
        || ending.putIfAbsent(via, () -> {}) != null) {
      return;
    }
    SipHeaders headers =
        SipHeaders.of("Via", via).with("Max-Forwards", Integer.toString(Invitation.MAX_FORWARDS));
    for (String route : peer.routeSet()) {
      headers = headers.with("Route", "<" + route + ">");
    }
    headers =
        headers
            .with(its.only("From"))
            .with("To", "<" + uri + ">")
            .with("Call-ID", provisional.callId())
            .with("CSeq", provisional.sequence() + " CANCEL")
            .with(SessionEnd.telling(SipStatus.REQUEST_TIMEOUT).headers());
    var unused =
        transactions.send(
            provisional.flow(), "CANCEL", uri, SipContent.of(headers), new Outcome(via));
  }

  private static boolean isToUs(SipPeer peer, SipMessage response) {
    return response.sequence() < Integer.MAX_VALUE - 2 * SKIPPED
        && Stream.of(peer.flow(), response.flow())
            .anyMatch(flow -> response.isSentBy(peer.ownHostPort(flow)));
  }

  private final class Outcome implements ClientTransaction.Listener {
    private final String key;

    Outcome(String key) {
      this.key = key;
    }

    @Override
    public void response(SipMessage response) {
      if (!response.status().isProvisional()) {
        ending.remove(key);
      }
    }

    @Override
    public void failed(SipStatus as, String reason) {
      ending.remove(key);
    }
  }
}
