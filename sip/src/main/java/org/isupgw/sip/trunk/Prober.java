package org.isupgw.sip.trunk;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.trunk.Invitation;
import org.isupgw.mapping.trunk.SipTrunk;
import org.isupgw.runtime.Scheduler;
import org.isupgw.runtime.Timer;
import org.isupgw.sip.transaction.ClientTransaction;
import org.isupgw.sip.transaction.SipMessage;
import org.isupgw.sip.transaction.Transactions;
import org.isupgw.sip.wire.Flow;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks each address of a peer with OPTIONS whether it would take a call (RFC 3261 11). */
public final class Prober {
  private static final Logger LOG = LoggerFactory.getLogger(Prober.class);

  /** Time for four datagrams, or for a connection to fail. */
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private final SipPeer peer;
  private final Duration interval;
  private final Transactions transactions;
  private final Scheduler clock;
  private final Map<InetSocketAddress, Probe> underWay = new HashMap<>();
  private final Timer next;

  public Prober(SipPeer peer, Duration interval, Transactions transactions, Scheduler clock) {
    this.peer = peer;
    this.interval = interval;
    this.transactions = transactions;
    this.clock = clock;
    next = new Timer(clock);
  }

  public void start() {
    next.start(interval, this::start);
    for (InetSocketAddress socket : peer.targets().sockets()) {
      underWay.computeIfAbsent(socket, far -> new Probe(peer.flowTo(far)));
    }
  }

  public void stop() {
    next.stop();
    List.copyOf(underWay.values()).forEach(Probe::abandon);
  }

  private SipHeaders headers(Flow flow, SipTrunk.Hosts hosts) {
    String own = hosts.contact();
    String via = "SIP/2.0/" + flow.transport() + " " + own + ";rport;branch=z9hG4bK";
    SipHeaders headers =
        SipHeaders.of("Via", via + transactions.token())
            .with("Max-Forwards", Integer.toString(Invitation.MAX_FORWARDS));
    for (String route : peer.routeSet()) {
      headers = headers.with("Route", "<" + route + ">");
    }
    return headers
        .with("From", "<sip:" + hosts.from() + ">;tag=" + transactions.token())
        .with("To", "<sip:" + hosts.to() + ">")
        .with("Call-ID", transactions.token() + transactions.token())
        .with("CSeq", "1 OPTIONS")
        .with("Contact", "<sip:" + own + ";transport=" + flow.transport().token() + ">")
        .with(BodyTypes.accept(peer));
  }

  private final class Probe implements ClientTransaction.Listener {
    private final Flow flow;
    private final ClientTransaction transaction;
    private final Scheduler.Timeout deadline;

    Probe(Flow flow) {
      this.flow = flow;
      SipTrunk.Hosts hosts = peer.hosts(flow);
      String uri = "sip:" + hosts.requestUri();
      transaction =
          transactions.send(flow, "OPTIONS", uri, SipContent.of(headers(flow, hosts)), this);
      deadline = clock.schedule(PATIENCE, this::unanswered);
    }

    /** Even a refusal shows life; but 408 is a proxy's word that there is none behind it. */
    @Override
    public void response(SipMessage response) {
      SipStatus status = response.status();
      if (!status.isProvisional()) {
        boolean up =
            !status.equals(SipStatus.SERVICE_UNAVAILABLE)
                && !status.equals(SipStatus.REQUEST_TIMEOUT);
        conclude(up, "it answered OPTIONS with " + status);
      }
    }

    @Override
    public void failed(SipStatus as, String reason) {
      conclude(false, reason);
    }

    void abandon() {
      transaction.abandon();
      deadline.cancel();
    }

    private void unanswered() {
      transaction.abandon();
      transactions.unanswered(flow);
      conclude(false, "no answer to OPTIONS within " + PATIENCE.toSeconds() + " s");
    }

    private void conclude(boolean up, String reason) {
      deadline.cancel();
      underWay.remove(flow.remote());
      if (!peer.targets().probed(flow.remote(), up)) {
        return;
      }
      if (up) {
        LOG.info("SIP peer {} is up at {}", peer.name(), flow);
      } else {
        LOG.warn("SIP peer {} is down at {}: {}", peer.name(), flow, reason);
      }
    }
  }
}
