package org.isupgw.sigtran;

import static org.isupgw.sigtran.M3uaTag.ERROR_CODE;
import static org.isupgw.sigtran.M3uaTag.HEARTBEAT_DATA;
import static org.isupgw.sigtran.M3uaTag.STATUS;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.isupgw.runtime.Timer;
import org.isupgw.sigtran.LinkPlan.Tier;
import org.isupgw.sigtran.LinkSettings.Role;
import org.isupgw.sigtran.LinkSettings.TrafficMode;
import org.isupgw.sigtran.LinkStatus.Counter;
import org.isupgw.sigtran.LinkStatus.State;
import org.jspecify.annotations.Nullable;

/**
 * M3UA on one association. Either end may ask to be active, so there is an ASP for each direction:
 * a single exchange uses one of them, a double exchange both.
 */
final class M3uaSession implements Session {
  private final Wire wire;
  private final Router router;
  private final Claim claim;
  private final M3uaPeer peer;
  private final LocalAsp local;
  private final RemoteAsp remote;
  private final M3uaTraffic traffic;
  private final M3uaRoutes routes;
  private final Heartbeat heartbeat;
  private final Handover handover;

  /** Runs while the peer's own ASPAC is expected, which may name another routing context. */
  private final Timer peerRequest;

  /** As the router was last told. */
  private State state = State.DOWN;

  private @Nullable M3uaWithdrawal withdrawal;

  M3uaSession(Wire wire, Router router, Claim claim) {
    this.wire = wire;
    this.router = router;
    this.claim = claim;
    peer = new M3uaPeer(wire);
    peerRequest = new Timer(wire.clock());
    local = new LocalAsp(wire, peer, claim, router);
    remote =
        new RemoteAsp(
            wire,
            peer,
            () ->
                activeSiblings().stream()
                    .flatMap(other -> other.remote.active().stream())
                    .distinct()
                    .toList());
    traffic = new M3uaTraffic(wire, local, remote, peerRequest::isRunning);
    routes = new M3uaRoutes(wire, peer, traffic, router);
    heartbeat = new Heartbeat(wire, peer, claim, this::state);
    handover = new Handover(this, router, heartbeat, this::handedOver);
  }

  @Override
  public void start() {
    heartbeat.start();
    settle();
  }

  @Override
  public void receive(byte[] octets) {
    heartbeat.heard();
    M3uaDecoder.Result result = M3uaDecoder.decode(octets);
    if (result instanceof M3uaDecoder.Malformed malformed) {
      peer.refuseMalformed(octets, malformed.error());
    } else if (result instanceof M3uaMessage message) {
      if (message.type() == M3uaType.DATA) {
        data(message, octets);
      } else {
        manage(message);
        settle();
        if (withdrawal != null) {
          withdrawal.received(message.type());
        }
      }
    }
  }

  private void manage(M3uaMessage message) {
    switch (message.type()) {
      case ERR -> error(message);
      case NTFY -> ifAdmitted(message, () -> notified(message));
      case BEAT ->
          peer.send(
              M3uaMessage.of(M3uaType.BEAT_ACK)
                  .with(HEARTBEAT_DATA, message.value(HEARTBEAT_DATA)));
      case ASPUP -> remote.up(message);
      case ASPDN -> peerDown();
      case ASPAC -> ifRequestFits(message, () -> peerActive(message));
      case ASPIA -> ifRequestFits(message, () -> peerInactive(message));
      case ASPUP_ACK -> ifAsked(message, local::upAcknowledged);
      case ASPDN_ACK -> local.takenDown();
      case ASPAC_ACK -> ifAsked(message, () -> activeAcknowledged(message));
      case ASPIA_ACK -> local.inactiveAcknowledged(message);
      case DUNA -> ifUp(message, () -> mark(message, RouteState.PROHIBITED));
      case DRST -> ifUp(message, () -> mark(message, RouteState.RESTRICTED));
      case DAVA -> ifUp(message, () -> mark(message, RouteState.ALLOWED));
      case DAUD -> ifUp(message, () -> routes.answerAudit(message));
      case SCON -> ifUp(message, () -> routes.congestion(message));
      case DUPU -> ifUp(message, () -> routes.userPartUnavailable(message));
      case BEAT_ACK -> {
        heartbeat.acknowledged(message);
        handover.beatAcknowledged();
      }
      case DATA -> {}
    }
  }

  private void data(M3uaMessage message, byte[] octets) {
    if (!takesData()) {
      peer.refuse(message, M3uaError.UNEXPECTED_MESSAGE);
    } else if (peer.admits(message, remote)) {
      Msu msu = message.msu();
      if (msu == null) {
        peer.refuseMalformed(octets, M3uaError.INVALID_PARAMETER_VALUE);
      } else {
        router.deliver(wire, msu).ifPresent(own -> traffic.received(message, own, msu.opc()));
      }
    }
  }

  /** RFC 4666 4.3.4.3: DATA, on a stream of its own, can overtake the ASPAC ACK, or lag behind. */
  private boolean takesData() {
    return state == State.ACTIVE
        || local.activating()
        || local.state() == AspState.ACTIVE
        || withdrawal != null
        || (state == State.INACTIVE && wire.plan().isRemoved());
  }

  private void ifRequestFits(M3uaMessage request, Runnable action) {
    if (state == State.CONNECTED) {
      peer.refuse(request, M3uaError.UNEXPECTED_MESSAGE);
    } else if (withdrawal != null && request.type() == M3uaType.ASPAC) {
      peer.refuse(request, M3uaError.REFUSED_BY_MANAGEMENT_BLOCKING);
    } else {
      action.run();
    }
  }

  private void ifAdmitted(M3uaMessage message, Runnable action) {
    if (peer.admits(message, remote)) {
      action.run();
    }
  }

  private void ifUp(M3uaMessage message, Runnable action) {
    if (state == State.CONNECTED) {
      peer.refuse(message, M3uaError.UNEXPECTED_MESSAGE);
    } else {
      ifAdmitted(message, action);
    }
  }

  private void ifAsked(M3uaMessage message, Runnable action) {
    if (initiates()) {
      action.run();
    } else {
      peer.refuse(message, M3uaError.UNEXPECTED_MESSAGE);
    }
  }

  private void error(M3uaMessage message) {
    long code = message.word(ERROR_CODE).orElseThrow();
    wire.fault(Counter.ERRORS, "the peer reports \"" + M3uaError.describe(code) + "\"");
    local.refused(code, message);
  }

  private void notified(M3uaMessage message) {
    AsStatus status = AsStatus.of(message.word(STATUS).orElseThrow()).orElse(null);
    if (status == AsStatus.ALTERNATE_ASP_ACTIVE && state == State.ACTIVE && !initiates()) {
      claim.displaced(wire);
    } else if (status != null && initiates()) {
      local.notified(status, message);
    }
  }

  /** 5.6.2: a peer in a double exchange takes no DATA before its own request is granted. */
  private void activeAcknowledged(M3uaMessage ack) {
    if (state == State.INACTIVE
        && !remote.everActive()
        && !wire.settings().routingContexts().isEmpty()
        && (remote.state() != AspState.DOWN || wire.settings().doubleExchange())) {
      peerRequest.startUnlessRunning(claim.patience(LocalAsp.T_ACK), this::settle);
    }
    local.activeAcknowledged(ack);
  }

  private void peerActive(M3uaMessage request) {
    Map<Destination, Long> guessed = new HashMap<>();
    if (!remote.everActive()) {
      traffic.carried().forEach(d -> guessed.put(d, traffic.contextOf(d)));
    }
    List<Long> granted = remote.activate(request);
    if (granted.isEmpty()) {
      return;
    }
    peerRequest.stop();
    // This one first, so that no destination is paused in between.
    settle();
    // What went under our own context before the peer named its own has been refused.
    guessed.entrySet().removeIf(was -> was.getValue() == RoutingContext.NONE);
    guessed.entrySet().removeIf(was -> was.getValue() == traffic.contextOf(was.getKey()));
    router.inDoubt(guessed.keySet());
    if (remote.inMode(TrafficMode.OVERRIDE)) {
      for (M3uaSession other : activeSiblings()) {
        other.remote.overridden(granted);
        other.settle();
      }
    }
  }

  /** 4.3.4.4.1: in a single exchange, either end can take the association out of service. */
  private void peerInactive(M3uaMessage request) {
    remote.deactivate(request);
    if (!remote.everActive()) {
      local.deactivatedBy(request);
    }
  }

  private void peerDown() {
    remote.down();
    if (!remote.everActive()) {
      local.takenDown();
    }
  }

  private void mark(M3uaMessage message, RouteState route) {
    if (routes.mark(message, route)) {
      router.update(this);
    }
  }

  /** Draws the conclusions from whatever has happened to the two ASPs. */
  private void settle() {
    if (conclude()) {
      router.update(this);
    } else {
      wire.changed();
    }
  }

  /** Says whether there is news for the router. */
  private boolean conclude() {
    if (handover.isYielding()) {
      // The traffic is held, so it can keep its route until the successor has one.
      return false;
    }
    State before = state;
    Set<Destination> had = traffic.carried();
    boolean news = traffic.update();
    if (traffic.mayFlow()) {
      state = State.ACTIVE;
    } else {
      boolean up = local.state() != AspState.DOWN || remote.state() != AspState.DOWN;
      state = up ? State.INACTIVE : State.CONNECTED;
    }
    // An ASP that is not active is told nothing, so what it knew goes stale.
    boolean allStale = state != before && (before == State.ACTIVE || state == State.CONNECTED);
    routes.known().forget(d -> allStale || (had.contains(d) && !traffic.carried().contains(d)));
    if (wire.settings().role() == Role.CONNECT && wire.settings().auditOnActive()) {
      routes.audit(traffic.carried().stream().filter(d -> !had.contains(d)).toList());
    }
    if (state == State.ACTIVE && before != State.ACTIVE) {
      heartbeat.activated();
    }
    return news || state != before;
  }

  private boolean initiates() {
    return wire.settings().initiates();
  }

  private List<M3uaSession> activeSiblings() {
    return router.active().stream()
        .filter(other -> !other.equals(this) && other.wire().plan().equals(wire.plan()))
        .map(M3uaSession.class::cast)
        .toList();
  }

  @Override
  public void networkChanged() {
    if (initiates()) {
      local.proceed();
      wire.changed();
    }
    remote.networkChanged();
    handover.networkChanged();
  }

  @Override
  public void reconfigure() {
    handover.reloaded();
    heartbeat.reconfigure();
    if (withdrawal == null) {
      peer.reconfigure();
      local.reconfigure();
      remote.reconfigure();
    }
    routes.known().forget(d -> !wire.plan().destinations().contains(d));
    conclude();
  }

  @Override
  public void withdraw(Runnable done) {
    if (withdrawal == null) {
      withdrawal = new M3uaWithdrawal(wire, local, remote, heartbeat, done);
      router.update(this);
      if (handover.isIdle()) {
        handedOver();
      }
    }
  }

  private void handedOver() {
    if (state != State.DOWN) {
      if (withdrawal != null) {
        withdrawal.begin();
      }
      settle();
    }
  }

  @Override
  public Tier tier(Destination destination) {
    if (withdrawal != null) {
      return Tier.BY_DEFAULT;
    }
    return traffic.isUnderFormerContext(destination)
        ? wire.plan().formerTier()
        : wire.plan().tier(destination);
  }

  @Override
  public boolean handsOver(Destination destination) {
    return state == State.ACTIVE
        && route(destination) != RouteState.PROHIBITED
        && (handover.followsReload() || tier(destination) != Tier.CONFIGURED);
  }

  @Override
  public boolean holdsBack(Destination destination) {
    return handsOver(destination);
  }

  @Override
  public void diverted(Set<Session> successors) {
    handover.flush();
  }

  @Override
  public boolean yieldTo(BooleanSupplier answered) {
    return handover.yieldTo(answered);
  }

  @Override
  public void prove() {
    heartbeat.prove();
  }

  @Override
  public void transfer(Msu msu) {
    // 1.4.7: DATA keeps off stream 0, and each SLS keeps to one stream.
    int stream = wire.streams() < 2 ? 0 : 1 + msu.sls() % Router.SLS_VALUES % (wire.streams() - 1);
    wire.send(stream, traffic.addressed(M3uaType.DATA, Destination.of(msu)).with(msu).encode());
  }

  @Override
  public void leave() {
    local.leave();
  }

  @Override
  public void stop() {
    heartbeat.stop();
    local.stop();
    routes.known().forget();
    peerRequest.stop();
    if (withdrawal != null) {
      withdrawal.stop();
    }
    state = State.DOWN;
    router.update(this);
    handover.stop();
  }

  @Override
  public Wire wire() {
    return wire;
  }

  @Override
  public State state() {
    return state;
  }

  @Override
  public String detail() {
    boolean ours =
        initiates()
            && !remote.everActive()
            && (local.state() != AspState.ACTIVE || state == State.ACTIVE);
    return (ours ? local.detail() : remote.detail()) + routes.known().detail();
  }

  @Override
  public RouteState route(Destination destination) {
    return traffic.carried().contains(destination)
        ? routes.known().route(destination)
        : RouteState.PROHIBITED;
  }

  @Override
  public boolean sharesLoad() {
    return remote.inMode(TrafficMode.LOADSHARE);
  }
}
