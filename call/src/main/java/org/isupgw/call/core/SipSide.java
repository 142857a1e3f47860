package org.isupgw.call.core;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.isupgw.call.Call;
import org.isupgw.call.Calls;
import org.isupgw.call.Ending;
import org.isupgw.call.Leg;
import org.isupgw.call.SavedCall;
import org.isupgw.call.overload.Overload;
import org.isupgw.call.overload.Priorities;
import org.isupgw.call.overload.SipGate;
import org.isupgw.call.routing.Precedence;
import org.isupgw.call.sip.AbandonedLegs;
import org.isupgw.call.sip.Admission;
import org.isupgw.call.sip.IncomingSipLeg;
import org.isupgw.call.sip.OutgoingSipLeg;
import org.isupgw.call.sip.RefusedLeg;
import org.isupgw.call.sip.SavedSipInvite;
import org.isupgw.call.sip.SavedSipLeg;
import org.isupgw.call.trace.SipIndex;
import org.isupgw.config.SipConfig;
import org.isupgw.config.TlsConfig;
import org.isupgw.isup.profile.Side;
import org.isupgw.mapping.ReleaseMapping;
import org.isupgw.mapping.sip.SipStatus;
import org.isupgw.mapping.trunk.SipTrunk;
import org.isupgw.runtime.Environment;
import org.isupgw.sip.Peers;
import org.isupgw.sip.SipEdge;
import org.isupgw.sip.session.IncomingSession;
import org.isupgw.sip.session.OutgoingSession;
import org.isupgw.sip.session.SavedSession;
import org.isupgw.sip.session.Sessions;
import org.isupgw.sip.transaction.Scan;
import org.isupgw.sip.transaction.ServerTransaction;
import org.isupgw.sip.transaction.SipMessage;
import org.isupgw.sip.transaction.Transactions;
import org.isupgw.sip.trunk.FormerFlows;
import org.isupgw.sip.trunk.Locator;
import org.isupgw.sip.trunk.OwnAddresses;
import org.isupgw.sip.trunk.SipPeer;
import org.isupgw.sip.trunk.Targets;
import org.isupgw.sip.wire.Flow;
import org.isupgw.sip.wire.SipWire;
import org.jspecify.annotations.Nullable;

/** Joins the configured SIP peers to the calls. */
public final class SipSide {
  private final Calls calls;
  private final Sessions sessions;
  private final Environment environment;
  private final OwnAddresses own;
  private final Map<String, PeerEntry> entries = new LinkedHashMap<>();
  private final FormerFlows formerFlows;
  private final Peers peers;
  private final SipEdge edge;
  private final SipGate gate;
  private final SipIntake intake;
  private @Nullable Locator locator;
  private SipConfig running;

  SipSide(
      SipConfig config,
      Environment env,
      SipWire wire,
      Calls calls,
      Overload overload,
      Priorities priorities) {
    this.calls = calls;
    environment = env;
    formerFlows = new FormerFlows(wire);
    SipIndex traces = calls.tracer().sip();
    own = new OwnAddresses(config.listen());
    Transactions transactions =
        new Transactions(formerFlows, env.scheduler(), env.random(), traces);
    sessions = new Sessions(transactions, env.scheduler(), own);
    peers = new Peers(List.of(), false);
    edge = new SipEdge(sessions, peers, this::incoming, env.counters());
    intake = new SipIntake(calls, sessions, overload);
    edge.answerOptionsBy(
        (peer, options) -> intake.refusesOptions(peer.name(), admission(peer), options));
    gate = new SipGate(overload, priorities, sessions, peers, wire, traces, edge, this::shed);
    running = config;
    configure(config);
  }

  /** Begins to look up the peers' names and to probe them, once the wire can send. */
  public void start(Locator names) {
    locator = names;
    entries.values().forEach(entry -> entry.watch(names, peers::addressesChanged));
  }

  /** Ends the look-ups and probes. */
  public void stop() {
    locator = null;
    entries.values().forEach(PeerEntry::stop);
  }

  /** Takes what arrives from the wire. */
  public SipWire.Receiver receiver() {
    return gate;
  }

  public Peers peers() {
    return peers;
  }

  public Sessions sessions() {
    return sessions;
  }

  /**
   * Makes the leg of an answered call that an earlier process saved: an incoming or an outgoing
   * one, as it was. It sends nothing before it is activated. Empty if its peer has left the
   * configuration, or must use TLS now and did not, or used TLS and has no listener for it now.
   */
  public Optional<Leg> adopt(Call call, SavedSipLeg saved) {
    SavedSession state = saved.session();
    Flow flow = state.dialog().flow();
    PeerEntry entry = entryOf(state.peer(), flow);
    if (entry == null || (flow.isSecure() && !hasTlsListenerFor(flow))) {
      return Optional.empty();
    }
    SipPeer peer = entry.peer();
    SipTrunk trunk = trunk(peer, own.onListener(flow));
    formerFlows.add(flow, peer);
    if (state.peersInvite().isPresent()) {
      IncomingSession session = new IncomingSession(sessions, peer, state);
      return Optional.of(new IncomingSipLeg(call, session, trunk, saved));
    }
    OutgoingSession session = new OutgoingSession(sessions, peer, state);
    return Optional.of(new OutgoingSipLeg(call, session, trunk, saved));
  }

  /**
   * Ends a saved SIP leg that is not adopted, whether or not its peer is still configured. The wire
   * must be able to send. A leg of another kind is passed over.
   */
  public void abandon(SavedCall.Leg saved, Ending why) {
    if (saved instanceof SavedSipLeg leg) {
      Flow flow = leg.session().dialog().flow();
      SipPeer peer = formerPeer(leg.session().peer(), flow, leg.enclosesIsup());
      AbandonedLegs.end(sessions, peer, trunk(peer, flow), leg, why);
    } else if (saved instanceof SavedSipInvite leg) {
      Flow flow = leg.invite().flow();
      SipPeer peer = formerPeer(leg.peer(), flow, leg.enclosesIsup());
      AbandonedLegs.end(sessions, peer, trunk(peer, flow), leg, why);
    }
  }

  /** Whether a session here stands for that saved leg. */
  boolean has(SavedCall.Leg saved) {
    return saved instanceof SavedSipLeg leg
        ? sessions.has(leg.session())
        : saved instanceof SavedSipInvite open && sessions.has(open.invite());
  }

  /** Without one, the peer's BYE could never come. */
  private boolean hasTlsListenerFor(Flow flow) {
    return own.listenerFor(SipConfig.Transport.TLS, flow.remote().getAddress()).isPresent();
  }

  private @Nullable PeerEntry entryOf(String name, Flow saved) {
    PeerEntry entry = entries.get(name);
    return entry != null && (saved.isSecure() || entry.peer().tlsName().isEmpty()) ? entry : null;
  }

  /** One that has left the configuration was trusted, if its call enclosed ISUP. */
  private SipPeer formerPeer(String name, Flow saved, boolean enclosedIsup) {
    PeerEntry entry = entryOf(name, saved);
    if (entry == null) {
      Targets none = new Targets(environment.scheduler(), environment.random());
      return SipPeer.former(name, enclosedIsup, none, own);
    }
    formerFlows.add(saved, entry.peer());
    return entry.peer();
  }

  /** Other listeners or nameservers have all peers looked up and probed anew. */
  void configure(SipConfig next) {
    if (!next.listen().equals(running.listen())
        || !next.nameservers().equals(running.nameservers())) {
      own.replace(next.listen());
      entries.values().forEach(PeerEntry::stop);
    }
    running = next;
    // A TLS listener that drains keeps the last rule.
    next.tls().map(TlsConfig::mutual).ifPresent(peers::setMutualTls);
    configurePeers(next.peers());
  }

  /** A peer that has not changed is not disturbed. */
  private void configurePeers(List<SipConfig.Peer> configs) {
    Map<String, PeerEntry> former = new LinkedHashMap<>(entries);
    entries.clear();
    for (SipConfig.Peer config : configs) {
      PeerEntry entry = entry(config, former.remove(config.name()));
      entries.put(config.name(), entry);
      calls.addTarget(
          config.name(),
          new Calls.Target(
              call -> outgoing(call, entry.peer(), entry.admission()),
              () -> entry.peer().targets().all().isEmpty(),
              () -> Optional.of(Side.SIP_I).filter(any -> config.mode() == SipConfig.Mode.SIP_I),
              call -> entry.admission().prospect(call)));
      if (config.overlap()) {
        calls.allowOverlap(config.name());
      }
    }
    former.values().forEach(PeerEntry::stop);
    peers.replace(entries.values().stream().map(PeerEntry::peer).toList());
    if (locator != null) {
      start(locator);
    }
  }

  private PeerEntry entry(SipConfig.Peer config, @Nullable PeerEntry former) {
    Targets targets = new Targets(environment.scheduler(), environment.random());
    if (former == null) {
      return new PeerEntry(new SipPeer(config, targets, own), sessions, environment);
    }
    SipPeer old = former.peer();
    if (!old.config().equals(config)) {
      boolean stays = old.config().link().nextHop().equals(config.link().nextHop());
      former.replace(new SipPeer(config, stays ? old.targets() : targets, own));
    }
    return former;
  }

  private Leg.Outgoing outgoing(Call call, SipPeer peer, Admission admission) {
    Optional<Ending> refusal =
        admission.refusesOutgoing(
            call.precedence(),
            reason ->
                ReleaseMapping.cause(
                        SipStatus.SERVICE_UNAVAILABLE,
                        reason,
                        trunk(peer),
                        call.router().causeTables(peer.name(), null))
                    .value()
                    .value());
    if (refusal.isPresent()) {
      return RefusedLeg.outgoing(call, peer, refusal.get());
    }
    OutgoingSession session = admission.counted(new OutgoingSession(sessions, peer));
    return new OutgoingSipLeg(call, session, trunk(peer));
  }

  private void incoming(SipPeer peer, SipMessage invite, ServerTransaction transaction) {
    Admission admission = admission(peer);
    String to = invite.headers().first("To").orElseThrow();
    Precedence dialled = calls.router().emergency().of(invite.requestUri(), to, peer.trusted());
    Optional<Ending> refusal = intake.atTheDoor(invite, dialled, admission::refusesIncoming);
    if (refusal.isPresent()) {
      RefusedLeg.incoming(calls, peer, trunk(peer), invite, transaction, refusal.get());
      return;
    }
    IncomingSession session = new IncomingSession(sessions, peer, invite, transaction);
    IncomingSipLeg.accept(calls, admission.counted(session), trunk(peer), dialled);
  }

  private Admission admission(SipPeer peer) {
    return Objects.requireNonNull(entries.get(peer.name())).admission();
  }

  /** Takes an INVITE that is shed, and goes on only to leave its record. */
  private void shed(Scan scan, Ending why) {
    SipEdge.NewCalls refusing =
        (peer, invite, transaction) ->
            RefusedLeg.incoming(calls, peer, trunk(peer), invite, transaction, why);
    calls.tracer().sip().receive(scan, () -> edge.received(scan, refusing));
  }

  /** Made for each call, since our address can change with the peer's. */
  private SipTrunk trunk(SipPeer peer) {
    return trunk(peer, peer.flow());
  }

  private SipTrunk trunk(SipPeer peer, Flow flow) {
    return new SipTrunk(calls.numbers(), peer.trusted(), peer.hosts(flow))
        .withDiversion(SipTrunk.DiversionHeaders.valueOf(peer.config().diversion().name()))
        .withSipI(peer.config().mode() == SipConfig.Mode.SIP_I);
  }
}
