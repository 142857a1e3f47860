package org.isupgw.gateway.core;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.isupgw.config.PeerLink;
import org.isupgw.config.SipConfig;
import org.isupgw.config.TlsConfig;
import org.isupgw.gateway.call.Call;
import org.isupgw.gateway.call.Calls;
import org.isupgw.gateway.call.Ending;
import org.isupgw.gateway.call.Leg;
import org.isupgw.gateway.call.sip.IncomingSipLeg;
import org.isupgw.gateway.call.sip.OutgoingSipLeg;
import org.isupgw.gateway.loop.Environment;
import org.isupgw.gateway.sip.Peers;
import org.isupgw.gateway.sip.SipEdge;
import org.isupgw.gateway.sip.session.IncomingSession;
import org.isupgw.gateway.sip.session.OutgoingSession;
import org.isupgw.gateway.sip.session.Sessions;
import org.isupgw.gateway.sip.session.SipPeer;
import org.isupgw.gateway.sip.transaction.ServerTransaction;
import org.isupgw.gateway.sip.transaction.SipMessage;
import org.isupgw.gateway.sip.transaction.Transactions;
import org.isupgw.gateway.sip.trunk.Admission;
import org.isupgw.gateway.sip.trunk.Locator;
import org.isupgw.gateway.sip.trunk.NameWatch;
import org.isupgw.gateway.sip.trunk.OwnAddresses;
import org.isupgw.gateway.sip.trunk.Prober;
import org.isupgw.gateway.sip.trunk.RefusedLeg;
import org.isupgw.gateway.sip.trunk.Targets;
import org.isupgw.gateway.sip.wire.SipWire;
import org.isupgw.mapping.NumberPlan;
import org.isupgw.mapping.SipTrunk;

/** Joins the configured SIP peers to the calls. */
public final class SipSide {
  private final NumberPlan numbers;
  private final Calls calls;
  private final Sessions sessions;
  private final Map<SipPeer, Admission> admissions = new LinkedHashMap<>();
  private final Peers peers;
  private final SipEdge edge;
  private final List<Runnable> toStop = new ArrayList<>();

  SipSide(SipConfig config, NumberPlan numbers, Environment env, SipWire wire, Calls calls) {
    this.numbers = numbers;
    this.calls = calls;
    sessions = new Sessions(new Transactions(wire, env.scheduler(), env.random()), env.scheduler());
    OwnAddresses own = new OwnAddresses(config.listen());
    for (SipConfig.Peer entry : config.peers()) {
      SipPeer peer = new SipPeer(entry, new Targets(env.scheduler(), env.random()), own);
      admissions.put(peer, new Admission(peer, env));
      calls.addTarget(peer.name(), call -> outgoing(call, peer));
      if (entry.overlap()) {
        calls.allowOverlap(peer.name());
      }
    }
    boolean mutualTls = config.tls().filter(TlsConfig::mutual).isPresent();
    peers = new Peers(List.copyOf(admissions.keySet()), mutualTls);
    edge = new SipEdge(sessions, peers, this::incoming, env.counters());
  }

  /** Begins to look up the peers' names and to probe them, once the wire can send. */
  public void start(Locator locator) {
    for (SipPeer peer : admissions.keySet()) {
      PeerLink link = peer.config().link();
      link.nextHop()
          .filter(hop -> hop.literal().isEmpty())
          .map(
              hop ->
                  new NameWatch(peer, hop, locator, sessions.scheduler(), peers::addressesChanged))
          .ifPresent(watch -> run(watch::start, watch::stop));
      link.probe()
          .map(every -> new Prober(peer, every, sessions.transactions(), sessions.scheduler()))
          .ifPresent(prober -> run(prober::start, prober::stop));
    }
  }

  /** Ends the look-ups and probes. */
  public void stop() {
    toStop.forEach(Runnable::run);
    toStop.clear();
  }

  /** Takes what arrives from the wire. */
  public SipWire.Receiver receiver() {
    return edge;
  }

  public Peers peers() {
    return peers;
  }

  public Sessions sessions() {
    return sessions;
  }

  private void run(Runnable start, Runnable stop) {
    toStop.add(stop);
    start.run();
  }

  private Leg.Outgoing outgoing(Call call, SipPeer peer) {
    Admission admission = Objects.requireNonNull(admissions.get(peer));
    Optional<Ending> refusal = admission.refusesOutgoing();
    if (refusal.isPresent()) {
      return RefusedLeg.outgoing(call, peer, refusal.get());
    }
    OutgoingSession session = admission.counted(new OutgoingSession(sessions, peer));
    return new OutgoingSipLeg(call, session, trunk(peer));
  }

  private void incoming(SipPeer peer, SipMessage invite, ServerTransaction transaction) {
    Admission admission = Objects.requireNonNull(admissions.get(peer));
    Optional<Ending> refusal = admission.refusesIncoming();
    if (refusal.isPresent()) {
      RefusedLeg.incoming(calls, peer, trunk(peer), invite, transaction, refusal.get());
      return;
    }
    IncomingSession session = new IncomingSession(sessions, peer, invite, transaction);
    IncomingSipLeg.accept(calls, admission.counted(session), trunk(peer));
  }

  /** Made for each call, since our address can change with the peer's. */
  private SipTrunk trunk(SipPeer peer) {
    return new SipTrunk(numbers, peer.trusted(), peer.ownHostPort(peer.flow()), peer.hostPort())
        .withDiversion(SipTrunk.DiversionHeaders.valueOf(peer.config().diversion().name()))
        .withSipI(peer.config().mode() == SipConfig.Mode.SIP_I);
  }
}
