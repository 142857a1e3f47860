package org.isupgw.sip;

import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Location;
import org.isupgw.mapping.ReleaseMapping;
import org.isupgw.mapping.sip.HeaderValue;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.runtime.Counters;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.SparseLog;
import org.isupgw.sip.session.Capabilities;
import org.isupgw.sip.session.OutgoingSession;
import org.isupgw.sip.session.PrivateHeaders;
import org.isupgw.sip.session.Session;
import org.isupgw.sip.session.SessionEnd;
import org.isupgw.sip.session.Sessions;
import org.isupgw.sip.transaction.Scan;
import org.isupgw.sip.transaction.ServerTransaction;
import org.isupgw.sip.transaction.SipMessage;
import org.isupgw.sip.transaction.SipScanner;
import org.isupgw.sip.transaction.Transactions;
import org.isupgw.sip.trunk.SipPeer;
import org.isupgw.sip.wire.Flow;
import org.isupgw.sip.wire.SipWire;
import org.slf4j.LoggerFactory;

/** Admits or refuses each SIP message, and hands it to its transaction, session or a new call. */
public final class SipEdge implements SipWire.Receiver {
  /** The Retry-After of a stopping gateway: short, or a peer would shun it after its restart. */
  public static final String RESTART_SECONDS = "10";

  private static final SipStatus NOT_IMPLEMENTED = new SipStatus(501);

  /** The registered methods that we do not serve. */
  private static final Set<String> OTHER_METHODS =
      Set.of("REGISTER", "SUBSCRIBE", "NOTIFY", "REFER", "MESSAGE", "PUBLISH");

  private static final Set<String> NEED_NO_ROOM = Set.of("BYE", "PRACK", "OPTIONS");

  /** Takes each INVITE that would begin a call. */
  public interface NewCalls {
    void offered(SipPeer peer, SipMessage invite, ServerTransaction transaction);
  }

  /** Says whether an INVITE in the place of an OPTIONS would get 503 (RFC 3261 11.2). */
  public interface Availability {
    /** The headers of that 503; empty if the call would be taken. */
    Optional<SipHeaders> refusal(SipPeer peer, SipMessage options);
  }

  private final Transactions transactions;
  private final Sessions sessions;
  private final Peers peers;
  private final NewCalls newCalls;
  private final SparseLog log;
  private final AtomicLong malformed;
  private final AtomicLong forbidden;
  private final AtomicLong overflowed;
  private final AtomicLong cutOff;
  private Availability availability = (peer, options) -> Optional.empty();

  public SipEdge(Sessions sessions, Peers peers, NewCalls newCalls, Counters counters) {
    this.transactions = sessions.transactions();
    this.sessions = sessions;
    this.peers = peers;
    this.newCalls = newCalls;
    Scheduler clock = sessions.scheduler();
    log = new SparseLog(LoggerFactory.getLogger(SipEdge.class), clock);
    malformed = counters.named("sip.malformed");
    forbidden = counters.named("sip.forbidden");
    overflowed = counters.named("sip.overflowed");
    cutOff = counters.named("sip.cut_off");
  }

  public void answerOptionsBy(Availability judge) {
    availability = judge;
  }

  @Override
  public void received(Flow flow, byte[] octets) {
    received(SipScanner.scan(octets, flow));
  }

  public void received(Scan scan) {
    received(scan, newCalls);
  }

  /** Takes a message which, if it begins a call, is for this taker in place of the usual one. */
  public void received(Scan scan, NewCalls taker) {
    SipMessage message = scan.message();
    Scan.Fault fault = scan.fault();
    if (fault != null) {
      garbled(scan.flow(), fault.reason());
      if (message != null
          && (peers.senderOf(message).isPresent() || sessionOf(message).isPresent())) {
        refuseGarbled(message, fault);
      }
    } else if (message != null && !transactions.absorb(message)) {
      if (message.isRequest()) {
        request(message, taker);
      } else if (message.method().equals("INVITE") && !sessions.left().take(message)) {
        lateResponse(message);
      }
    }
  }

  @Override
  public void garbled(Flow flow, String reason) {
    malformed.incrementAndGet();
    log.warn("Dropped a SIP message from {}: {}", flow, reason);
  }

  @Override
  public void broken(Flow flow, String reason) {
    transactions.broken(flow, reason);
  }

  @Override
  public void overstepped(Flow flow, String reason) {
    cutOff.incrementAndGet();
    log.warn("Closed the SIP connection with {}: {}", flow, reason);
  }

  /** Takes a response to an INVITE whose transaction is over, or was an earlier process's. */
  private void lateResponse(SipMessage response) {
    Optional<Session> session = sessionOf(response);
    if (session.orElse(null) instanceof OutgoingSession ours && ours.hasLeft(response)) {
      sessions.lateAnswers().take(ours.peer(), response);
    } else if (response.status().isProvisional() && sessions.find(response).isPresent()) {
      return;
    } else if (session.isPresent() && session.get().isAnswered()) {
      session.get().lateResponse(response);
    } else if ((session.isPresent() || sessions.find(response).isEmpty())
        && !sessions.abandoned().hangsUp(response)) {
      peers.senderOf(response).ifPresent(peer -> sessions.lateAnswers().take(peer, response));
    }
  }

  private void refuseGarbled(SipMessage request, Scan.Fault fault) {
    boolean endsCall = request.method().equals("INVITE") && request.toTag().isEmpty();
    SipContent content =
        endsCall
            ? SipContent.of(
                ReleaseMapping.headers(Cause.of(CauseValue.INVALID_MESSAGE, Location.TRANSIT)))
            : SipContent.EMPTY;
    String warning = "399 isupgw " + HeaderValue.quote(fault.reason());
    reply(request, fault.status(), content.with("Warning", warning));
  }

  /** A call with a TLS peer hears nothing that comes in the clear. */
  private Optional<Session> sessionOf(SipMessage message) {
    return sessions
        .find(message)
        .filter(session -> message.flow().isSecure() || session.peer().tlsName().isEmpty());
  }

  /** Within a dialog our random tag admits a request, since a proxy may have left the path. */
  private void request(SipMessage request, NewCalls taker) {
    Optional<Session> session = sessionOf(request);
    Optional<SipPeer> peer =
        session
            .map(Session::peer)
            .or(() -> peers.senderOf(request))
            .or(() -> formerCaller(request));
    if (peer.isEmpty()) {
      forbidden.incrementAndGet();
      log.warn(
          "Refused a SIP request from {}, which is no configured peer, or lacks the TLS that its peer needs",
          request.flow());
      reply(request, SipStatus.FORBIDDEN, SipContent.EMPTY);
    } else if (request.method().equals("ACK")) {
      session.ifPresent(found -> found.ack(request));
    } else if (request.method().equals("CANCEL")) {
      if (!transactions.cancel(request)) {
        reply(request, SipStatus.NO_SUCH_CALL, SipContent.EMPTY);
      }
    } else if (!Capabilities.allows(request.method())) {
      reply(request, refusalOf(request.method()), SipContent.of(Capabilities.ALLOW));
    } else if (session.isPresent()) {
      withinDialog(request, session.get());
    } else {
      outsideDialog(request, peer.get(), taker);
    }
  }

  /** A peer that a reload has removed, or no longer trusts, can still cancel the calls it began. */
  private Optional<SipPeer> formerCaller(SipMessage request) {
    Flow flow = request.flow();
    return sessions
        .begunBy(request)
        .filter(session -> request.method().equals("CANCEL"))
        .filter(
            session ->
                peers.isFromFormer(session.peer(), request)
                    || (flow.isSecure()
                        && session.flows().anyMatch(first -> first.remote().equals(flow.remote()))))
        .map(Session::peer);
  }

  /**
   * A call could neither end nor be answered without BYE and PRACK, and a peer may end one whose
   * OPTIONS fails. So these need no room.
   */
  private void withinDialog(SipMessage request, Session session) {
    if (NEED_NO_ROOM.contains(request.method()) || hasRoomFor(request, session.peer())) {
      session.request(request, transactions.serve(request));
    }
  }

  private void outsideDialog(SipMessage request, SipPeer peer, NewCalls taker) {
    boolean initial = request.toTag().isEmpty();
    if (initial && request.method().equals("OPTIONS")) {
      availability
          .refusal(peer, request)
          .ifPresentOrElse(
              why -> reply(request, SipStatus.SERVICE_UNAVAILABLE, SipContent.of(why)),
              () -> reply(request, SipStatus.OK, Capabilities.options(peer)));
    } else if (!initial || !request.method().equals("INVITE")) {
      reply(request, SipStatus.NO_SUCH_CALL, SipContent.EMPTY);
    } else if (sessions.begunBy(request).isPresent() || transactions.isMerged(request)) {
      if (!sessions.isRepeated(request)) {
        // It has come by a second way (RFC 3261 8.2.2.2).
        SipStatus status = SipStatus.LOOP_DETECTED;
        transactions
            .serve(request)
            .respond(
                status, SessionEnd.telling(status).with(PrivateHeaders.refusing(request, peer)));
      }
    } else if (hasRoomFor(request, peer)) {
      taker.offered(peer, request, transactions.serve(request));
    }
  }

  /** RFC 3261 8.2.1 and 21.5.2. */
  private static SipStatus refusalOf(String method) {
    return OTHER_METHODS.contains(method) ? SipStatus.METHOD_NOT_ALLOWED : NOT_IMPLEMENTED;
  }

  private boolean hasRoomFor(SipMessage request, SipPeer peer) {
    if (!transactions.room().isFull()) {
      return true;
    }
    overflowed.incrementAndGet();
    SipStatus status = SipStatus.SERVICE_UNAVAILABLE;
    SipContent refusal = SessionEnd.telling(status).with("Retry-After", "5");
    reply(request, status, refusal.with(PrivateHeaders.refusing(request, peer)));
    return false;
  }

  private void reply(SipMessage request, SipStatus status, SipContent content) {
    if (!request.method().equals("ACK")) {
      transactions.respondStatelessly(request, status, content);
    }
  }
}
