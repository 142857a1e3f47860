package org.isupgw.sip.trunk;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
import org.isupgw.sip.trunk.Health.Event;
import org.isupgw.sip.wire.Flow;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Asks the addresses of a peer with OPTIONS whether they would take a call (RFC 3261 11): all of
 * them if the peer has a probe, and in any case those that are suspect.
 */
public final class Prober {
  private static final Logger LOG = LoggerFactory.getLogger(Prober.class);

  /** Time for four datagrams, or for a connection to fail. */
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private final SipPeer peer;
  private final Optional<Duration> interval;
  private final Transactions transactions;
  private final Scheduler clock;
  private final Map<InetSocketAddress, Probe> underWay = new HashMap<>();
  private final Timer next;
  private final Map<InetSocketAddress, Timer> outOfTurn = new HashMap<>();

  public Prober(SipPeer peer, Transactions transactions, Scheduler clock) {
    this.peer = peer;
    this.transactions = transactions;
    this.clock = clock;
    interval = peer.config().link().probe();
    next = new Timer(clock);
  }

  public void start() {
    peer.targets().onSuspect(this::checkWhileSuspect);
    peer.targets().addresses().forEach(this::checkWhileSuspect);
    interval.ifPresent(this::probeAll);
  }

  public void stop() {
    peer.targets().onSuspect(address -> {});
    next.stop();
    outOfTurn.values().forEach(Timer::stop);
    List.copyOf(underWay.values()).forEach(Probe::abandon);
  }

  private void probeAll(Duration every) {
    next.start(every, () -> probeAll(every));
    peer.targets().addresses().forEach(this::ask);
  }

  private void ask(PeerAddress address) {
    underWay.computeIfAbsent(address.socket(), far -> new Probe(peer.flowTo(far)));
  }

  private void checkWhileSuspect(PeerAddress address) {
    if (address.health() == Health.SUSPECT) {
      askAfter(PeerAddress.CHECK_EVERY, address);
    }
  }

  /** It is dropped if the address has left that state by then, or the peer. */
  private void askAfter(Duration delay, PeerAddress address) {
    Health now = address.health();
    Runnable due =
        () -> {
          outOfTurn.remove(address.socket());
          if (address.health() == now && peer.targets().addresses().contains(address)) {
            checkWhileSuspect(address);
            ask(address);
          }
        };
    outOfTurn.computeIfAbsent(address.socket(), first -> new Timer(clock)).start(delay, due);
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
      if (status.isProvisional()) {
        return;
      }
      String reason = "it answered OPTIONS with " + status;
      if (status.equals(SipStatus.SERVICE_UNAVAILABLE)) {
        PeerAddress address = peer.targets().at(flow.remote());
        Optional<Duration> asked = address.holdFor(response.headers());
        conclude(interval.isPresent() ? Event.PROBE_REFUSED : Event.OPTIONS_ANSWERED, reason);
        // A peer that is full for a second is not to be down for a whole interval.
        asked
            .filter(time -> interval.filter(usual -> time.compareTo(usual) < 0).isPresent())
            .ifPresent(time -> askAfter(time, address));
      } else {
        boolean up = !status.equals(SipStatus.REQUEST_TIMEOUT);
        conclude(up ? Event.OPTIONS_ANSWERED : Event.PROBE_FAILED, reason);
      }
    }

    @Override
    public void failed(SipStatus as, String reason) {
      conclude(Event.PROBE_FAILED, reason);
    }

    void abandon() {
      transaction.abandon();
      deadline.cancel();
    }

    private void unanswered() {
      transaction.abandon();
      transactions.unanswered(flow);
      conclude(Event.PROBE_FAILED, "no answer to OPTIONS within " + PATIENCE.toSeconds() + " s");
    }

    /** Only a peer with a probe is ever down. */
    private void conclude(Event outcome, String reason) {
      deadline.cancel();
      underWay.remove(flow.remote());
      PeerAddress address = peer.targets().at(flow.remote());
      boolean wasDown = address.health().isDown();
      if (outcome == Event.OPTIONS_ANSWERED) {
        if (wasDown) {
          LOG.info("SIP peer {} is up at {}", peer.name(), flow);
        }
        address.optionsAnswered(reason);
      } else if (interval.isPresent() && peer.targets().sockets().contains(flow.remote())) {
        if (!wasDown) {
          LOG.warn("SIP peer {} is down at {}: {}", peer.name(), flow, reason);
        }
        address.take(outcome, reason);
      }
    }
  }
}
