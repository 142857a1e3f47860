package org.isupgw.call.overload;

import java.time.Duration;
import org.isupgw.call.Ending;
import org.isupgw.call.sip.RefusedLeg;
import org.isupgw.call.trace.SipIndex;
import org.isupgw.isup.CauseValue;
import org.isupgw.mapping.ReleaseMapping;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.sip.Peers;
import org.isupgw.sip.SipEdge;
import org.isupgw.sip.session.Sessions;
import org.isupgw.sip.transaction.Scan;
import org.isupgw.sip.transaction.SipMessage;
import org.isupgw.sip.transaction.SipScanner;
import org.isupgw.sip.transaction.SipWriter;
import org.isupgw.sip.trunk.SipPeer;
import org.isupgw.sip.wire.Flow;
import org.isupgw.sip.wire.SipWire;
import org.jspecify.annotations.Nullable;

/**
 * Has each message scanned, and sheds new INVITEs ahead of tracing and transactions, with a
 * stateless 503 (RFC 3261 8.2.7). Everything else is traced, and goes on to the edge.
 */
public final class SipGate implements SipWire.Receiver {
  /** A sender repeats an INVITE for 64*T1. */
  private static final long REMEMBERED = Duration.ofSeconds(32).toNanos();

  private static final SipContent REFUSAL =
      SipContent.of(
          ReleaseMapping.headers(ending(Shortage.CPU).cause())
              .with("Retry-After", RefusedLeg.RETRY_SECONDS));

  /** Takes an INVITE that is shed and is to leave a record, and refuses it. */
  public interface Recorded {
    void shed(Scan invite, Ending why);
  }

  private final Overload overload;
  private final Priorities priorities;
  private final Sessions sessions;
  private final Peers peers;
  private final SipWire wire;
  private final SipIndex traces;
  private final SipEdge next;
  private final Recorded recorded;
  private @Nullable Refused refused;
  private long lastRefusal;

  public SipGate(
      Overload overload,
      Priorities priorities,
      Sessions sessions,
      Peers peers,
      SipWire wire,
      SipIndex traces,
      SipEdge next,
      Recorded recorded) {
    this.recorded = recorded;
    this.overload = overload;
    this.priorities = priorities;
    this.sessions = sessions;
    this.peers = peers;
    this.wire = wire;
    this.traces = traces;
    this.next = next;
  }

  @Override
  public void received(Flow flow, byte[] message) {
    Scan scan = SipScanner.scan(message, flow);
    if (!sheds(scan) && !isAckOfRefusal(scan)) {
      traces.receive(scan, () -> next.received(scan));
    }
  }

  @Override
  public void garbled(Flow flow, String reason) {
    next.garbled(flow, reason);
  }

  @Override
  public void broken(Flow flow, String reason) {
    next.broken(flow, reason);
  }

  @Override
  public void overstepped(Flow flow, String reason) {
    next.overstepped(flow, reason);
  }

  private boolean sheds(Scan scan) {
    SipMessage invite = scan.request("INVITE");
    if (invite == null || !invite.toTag().isEmpty()) {
      return false;
    }
    Shortage shortage = overload.shortage();
    Refused earlier = remembered();
    if (shortage == null && earlier == null) {
      return false;
    }
    long fingerprint = fingerprint(invite);
    if (earlier != null && earlier.contains(fingerprint)) {
      answer(invite, fingerprint);
      return true;
    }
    if (shortage == null || sessions.knows(invite) || !isOrdinary(invite)) {
      return false;
    }
    if (overload.shed(Overload.Side.SIP, shortage).recorded()) {
      recorded.shed(scan, ending(shortage));
      return true;
    }
    Refused table = earlier != null ? earlier : new Refused();
    table.add(fingerprint);
    refused = table;
    lastRefusal = sessions.scheduler().nanos();
    answer(invite, fingerprint);
    return true;
  }

  /** A stranger is to hear its 403. */
  private boolean isOrdinary(SipMessage invite) {
    SipPeer peer = peers.senderOf(invite.flow(), invite.viaPort()).orElse(null);
    if (peer == null) {
      return false;
    }
    if (priorities.include(peer.config(), invite.requestUri(), invite.content())) {
      overload.spare();
      return false;
    }
    return true;
  }

  private boolean isAckOfRefusal(Scan scan) {
    Refused earlier = remembered();
    SipMessage ack = scan.request("ACK");
    return earlier != null && ack != null && earlier.contains(fingerprint(ack));
  }

  private @Nullable Refused remembered() {
    if (refused != null && sessions.scheduler().nanos() - lastRefusal > REMEMBERED) {
      refused = null;
    }
    return refused;
  }

  private void answer(SipMessage invite, long fingerprint) {
    String tag = Long.toHexString(fingerprint);
    wire.send(
        invite.responseFlow(),
        SipWriter.response(invite, SipStatus.SERVICE_UNAVAILABLE, tag, REFUSAL));
  }

  /** The same for an INVITE, its retransmissions and the ACK of its failure. */
  private static long fingerprint(SipMessage request) {
    String key = request.branch() + ' ' + request.callId() + ' ' + request.sequence();
    long hash = 0xCBF29CE484222325L;
    for (int i = 0; i < key.length(); i++) {
      hash = (hash ^ key.charAt(i)) * 0x100000001B3L;
    }
    return hash;
  }

  private static Ending ending(Shortage shortage) {
    return Ending.ours(CauseValue.SWITCHING_EQUIPMENT_CONGESTION, shortage.reason());
  }
}
