package org.isupgw.sip.session;

import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.isupgw.mapping.sip.HeaderValue;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.runtime.Scheduler;
import org.isupgw.sip.transaction.ServerTransaction;
import org.isupgw.sip.transaction.SipMessage;
import org.jspecify.annotations.Nullable;

/** Provisional responses that are repeated until their PRACK, one at a time (RFC 3262 3). */
final class ReliableResponses {
  private static final int MAX_WAITING = 16;

  private record Response(SipStatus status, SipContent content, boolean describes) {}

  /** What a PRACK acknowledges. */
  enum Acknowledged {
    NOTHING,
    RESPONSE,
    /** The response that held our offer or answer. */
    DESCRIPTION
  }

  private final Scheduler scheduler;
  private final ServerTransaction invite;
  private final long inviteSequence;
  private final Runnable giveUp;

  /** The first is the one that is out. */
  private final Queue<Response> waiting = new ArrayDeque<>(2);

  private int number;
  private @Nullable Repeater repeater;

  ReliableResponses(Sessions sessions, ServerTransaction invite, long sequence, Runnable giveUp) {
    this.scheduler = sessions.scheduler;
    this.invite = invite;
    this.inviteSequence = sequence;
    this.giveUp = giveUp;
    number = sessions.transactions.randomBelow(1 << 30);
  }

  /** Whether every response so far has been acknowledged. */
  boolean isSettled() {
    return waiting.isEmpty();
  }

  /** Whether the response with our offer or answer has yet to be acknowledged. */
  boolean isDescribing() {
    return waiting.stream().anyMatch(Response::describes);
  }

  /** Only one response describes, so that one always has room. */
  void send(SipStatus status, SipContent content, boolean describes) {
    if (waiting.size() < MAX_WAITING || describes) {
      waiting.add(new Response(status, content, describes));
      proceed();
    }
  }

  /** If a PRACK is for the response that is out, that is no longer repeated. */
  Acknowledged acknowledgedBy(SipMessage prack) {
    String rack =
        prack
            .headers()
            .first("RAck")
            .orElse("")
            .replace('\t', ' ')
            .replaceAll("\\b0+(?=[0-9])", "");
    List<String> wanted =
        List.of(Integer.toString(number), Long.toString(inviteSequence), "INVITE");
    if (repeater == null || !HeaderValue.split(rack, ' ').equals(wanted)) {
      return Acknowledged.NOTHING;
    }
    stopRepeating();
    return waiting.remove().describes() ? Acknowledged.DESCRIPTION : Acknowledged.RESPONSE;
  }

  void proceed() {
    if (repeater == null && !waiting.isEmpty()) {
      Response next = waiting.element();
      // In one line, since some callers read only the first.
      SipHeaders own = next.content().headers();
      String required = own.first("Require").map(tags -> ", " + tags).orElse("");
      SipHeaders headers =
          own.without("Require")
              .with("Require", Capabilities.RELIABLE + required)
              .with("RSeq", Integer.toString(++number));
      invite.respond(next.status(), new SipContent(headers, next.content().body()));
      repeater = new Repeater(scheduler, Repeater.GIVE_UP);
      repeater.start(invite::resend, giveUp);
    }
  }

  void stop() {
    waiting.clear();
    stopRepeating();
  }

  private void stopRepeating() {
    if (repeater != null) {
      repeater.stop();
      repeater = null;
    }
  }
}
