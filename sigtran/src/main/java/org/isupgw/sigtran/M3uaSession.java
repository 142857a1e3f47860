package org.isupgw.sigtran;

import static org.isupgw.sigtran.M3uaTag.ERROR_CODE;
import static org.isupgw.sigtran.M3uaTag.HEARTBEAT_DATA;
import static org.isupgw.sigtran.M3uaTag.STATUS;

import java.util.List;
import org.isupgw.sigtran.LinkSettings.Role;
import org.isupgw.sigtran.LinkSettings.TrafficMode;
import org.isupgw.sigtran.LinkStatus.Counter;
import org.isupgw.sigtran.LinkStatus.State;

/**
 * M3UA on one association. Either end may ask to be active, so there is an ASP for each direction:
 * a single exchange uses one of them, a double exchange both.
 */
final class M3uaSession implements Session {
  private final Wire wire;
  private final LinkSettings settings;
  private final Router router;
  private final Claim claim;
  private final M3uaPeer peer;
  private final LocalAsp local;
  private final RemoteAsp remote;
  private final M3uaRoutes routes;
  private final Heartbeat heartbeat;
  private final boolean initiates;

  /** As the router was last told. */
  private State state = State.DOWN;

  private boolean siblingWasActive;

  M3uaSession(Wire wire, Router router, Claim claim) {
    this.wire = wire;
    this.router = router;
    this.claim = claim;
    settings = wire.settings();
    peer = new M3uaPeer(wire);
    local = new LocalAsp(wire, peer, claim, () -> router.outranked(wire.settings()));
    remote = new RemoteAsp(wire, peer, () -> !activeSiblings().isEmpty());
    routes = new M3uaRoutes(wire, peer, router);
    heartbeat = new Heartbeat(wire, peer, claim, this::state);
    initiates = settings.role() == Role.CONNECT || settings.doubleExchange();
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
      case ASPAC -> ifUp(message, () -> peerActive(message));
      case ASPIA -> ifUp(message, () -> peerInactive(message));
      case ASPUP_ACK -> ifAsked(message, local::upAcknowledged);
      case ASPDN_ACK -> local.demoted(AspState.DOWN);
      case ASPAC_ACK -> ifAsked(message, local::activeAcknowledged);
      case ASPIA_ACK -> local.demoted(AspState.INACTIVE);
      case DUNA -> ifUp(message, () -> mark(message, RouteState.PROHIBITED));
      case DRST -> ifUp(message, () -> mark(message, RouteState.RESTRICTED));
      case DAVA -> ifUp(message, () -> mark(message, RouteState.ALLOWED));
      case DAUD -> ifUp(message, () -> routes.answerAudit(message));
      case SCON -> ifUp(message, () -> routes.congestion(message));
      case DUPU -> ifUp(message, () -> routes.userPartUnavailable(message));
      case BEAT_ACK -> heartbeat.acknowledged(message);
      case DATA -> {}
    }
  }

  private void data(M3uaMessage message, byte[] octets) {
    // RFC 4666 4.3.4.3: DATA, on a stream of its own, can overtake the ASPAC ACK.
    if (state != State.ACTIVE && !local.activating()) {
      peer.refuse(message, M3uaError.UNEXPECTED_MESSAGE);
    } else if (peer.admits(message)) {
      Msu msu = message.msu();
      if (msu == null) {
        peer.refuseMalformed(octets, M3uaError.INVALID_PARAMETER_VALUE);
      } else {
        router.deliver(wire, msu);
      }
    }
  }

  private void ifAdmitted(M3uaMessage message, Runnable action) {
    if (peer.admits(message)) {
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
    if (initiates) {
      action.run();
    } else {
      peer.refuse(message, M3uaError.UNEXPECTED_MESSAGE);
    }
  }

  private void error(M3uaMessage message) {
    long code = message.word(ERROR_CODE).orElseThrow();
    wire.fault(Counter.ERRORS, "the peer reports \"" + M3uaError.describe(code) + "\"");
    local.refused(code);
  }

  private void notified(M3uaMessage message) {
    AsStatus status = AsStatus.of(message.word(STATUS).orElseThrow()).orElse(null);
    if (status == AsStatus.ALTERNATE_ASP_ACTIVE && state == State.ACTIVE && !initiates) {
      claim.displaced(wire);
    } else if (status != null && initiates) {
      local.notified(status);
    }
  }

  private void peerActive(M3uaMessage request) {
    if (remote.activate(request) && remote.inMode(TrafficMode.OVERRIDE)) {
      // This one first, so that no destination is paused in between.
      settle();
      activeSiblings().forEach(Session::overridden);
    }
  }

  /** 4.3.4.4.1: in a single exchange, either end can take the association out of service. */
  private void peerInactive(M3uaMessage request) {
    remote.deactivate(request);
    if (!remote.everActive()) {
      local.demoted(AspState.INACTIVE);
    }
  }

  private void peerDown() {
    remote.down();
    if (!remote.everActive()) {
      local.demoted(AspState.DOWN);
    }
  }

  private void mark(M3uaMessage message, RouteState route) {
    if (routes.mark(message, route)) {
      router.update(this);
    }
  }

  /** Draws the conclusions from whatever has happened to the two ASPs. */
  private void settle() {
    State before = state;
    if (deciding() == AspState.ACTIVE) {
      state = State.ACTIVE;
    } else {
      boolean up = local.state() != AspState.DOWN || remote.state() != AspState.DOWN;
      state = up ? State.INACTIVE : State.CONNECTED;
    }
    if (state == before) {
      wire.changed();
      return;
    }
    if (before == State.ACTIVE || state == State.CONNECTED) {
      // An ASP that is not active is told nothing, so what it knew goes stale.
      routes.known().forget();
    } else if (state == State.ACTIVE
        && settings.role() == Role.CONNECT
        && settings.auditOnActive()) {
      routes.auditAll();
    }
    if (state == State.ACTIVE) {
      heartbeat.activated();
    }
    router.update(this);
  }

  /** A peer that makes its own requests says for itself whether it takes traffic. */
  private AspState deciding() {
    return remote.everActive() ? remote.state() : local.state();
  }

  private List<Session> activeSiblings() {
    return router.active().stream()
        .filter(other -> !other.equals(this) && other.wire().settings().equals(wire.settings()))
        .toList();
  }

  @Override
  public void networkChanged() {
    if (initiates) {
      local.proceed();
      wire.changed();
    }
    boolean siblingActive = !activeSiblings().isEmpty();
    if (siblingWasActive && !siblingActive && remote.state() == AspState.INACTIVE) {
      // 4.3.4.5: this is the standby's cue.
      remote.announceAsState();
    }
    siblingWasActive = siblingActive;
  }

  @Override
  public void prove() {
    heartbeat.prove();
  }

  @Override
  public void overridden() {
    remote.overridden();
    settle();
  }

  @Override
  public void transfer(Msu msu) {
    // 1.4.7: DATA keeps off stream 0, and each SLS keeps to one stream.
    int stream = wire.streams() < 2 ? 0 : 1 + msu.sls() % Router.SLS_VALUES % (wire.streams() - 1);
    wire.send(stream, peer.addressed(M3uaType.DATA).with(msu).encode());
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
    state = State.DOWN;
    router.update(this);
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
    return (initiates && !remote.everActive() ? local.detail() : remote.detail())
        + routes.known().detail();
  }

  @Override
  public RouteState route(Spc destination) {
    return routes.known().route(destination);
  }

  @Override
  public boolean sharesLoad() {
    return remote.inMode(TrafficMode.LOADSHARE);
  }
}
