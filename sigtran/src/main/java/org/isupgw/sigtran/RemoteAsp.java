package org.isupgw.sigtran;

import static org.isupgw.sigtran.AspState.ACTIVE;
import static org.isupgw.sigtran.AspState.DOWN;
import static org.isupgw.sigtran.AspState.INACTIVE;
import static org.isupgw.sigtran.M3uaTag.ASP_IDENTIFIER;
import static org.isupgw.sigtran.M3uaTag.ROUTING_CONTEXT;
import static org.isupgw.sigtran.M3uaTag.STATUS;
import static org.isupgw.sigtran.M3uaTag.TRAFFIC_MODE_TYPE;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BooleanSupplier;
import org.isupgw.sigtran.LinkSettings.Role;
import org.isupgw.sigtran.LinkSettings.TrafficMode;

/** The peer as an ASP or IPSP: its requests are acknowledged (RFC 4666 4.3.4). */
final class RemoteAsp {
  private final Wire wire;
  private final M3uaPeer peer;
  private final BooleanSupplier anotherActive;
  private AspState state = DOWN;
  private boolean everActive;
  private Optional<TrafficMode> mode = Optional.empty();

  /**
   * Makes an ASP that is down.
   *
   * @param anotherActive whether another association of the link is active
   */
  RemoteAsp(Wire wire, M3uaPeer peer, BooleanSupplier anotherActive) {
    this.wire = wire;
    this.peer = peer;
    this.anotherActive = anotherActive;
  }

  AspState state() {
    return state;
  }

  boolean everActive() {
    return everActive;
  }

  boolean inMode(TrafficMode wanted) {
    return mode.orElse(null) == wanted;
  }

  String detail() {
    return switch (state) {
      case DOWN -> "waiting for the peer's ASP Up";
      case INACTIVE -> "waiting for the peer's ASP Active";
      case ACTIVE -> "ASP active";
    };
  }

  void up(M3uaMessage request) {
    AspState before = state;
    state = INACTIVE;
    peer.send(
        M3uaMessage.of(M3uaType.ASPUP_ACK).with(ASP_IDENTIFIER, wire.settings().aspIdentifier()));
    if (before == ACTIVE) {
      peer.refuse(request, M3uaError.UNEXPECTED_MESSAGE);
    }
    if (before != INACTIVE) {
      announceAsState();
    }
  }

  void down() {
    state = DOWN;
    peer.send(M3uaMessage.of(M3uaType.ASPDN_ACK));
  }

  /** Takes ASPAC from a peer that is up, and says whether it was granted. */
  boolean activate(M3uaMessage request) {
    OptionalLong asked = request.word(TRAFFIC_MODE_TYPE);
    Optional<TrafficMode> configured = wire.settings().trafficMode();
    Optional<TrafficMode> granted =
        asked.isEmpty()
            ? configured
            : Arrays.stream(TrafficMode.values())
                .filter(m -> m.code == asked.getAsLong() && m == configured.orElse(m))
                .findFirst();
    if (asked.isPresent() && granted.isEmpty()) {
      peer.refuse(request, M3uaError.UNSUPPORTED_TRAFFIC_MODE_TYPE);
      return false;
    }
    AspState before = state;
    state = ACTIVE;
    everActive = true;
    mode = granted;
    peer.adoptRoutingContext(request);
    peer.send(
        echoContext(request, M3uaMessage.of(M3uaType.ASPAC_ACK).with(TRAFFIC_MODE_TYPE, asked)));
    if (before != ACTIVE) {
      announceAsState();
    }
    return true;
  }

  /** Takes ASPIA from a peer that is up. */
  void deactivate(M3uaMessage request) {
    AspState before = state;
    state = INACTIVE;
    peer.send(echoContext(request, M3uaMessage.of(M3uaType.ASPIA_ACK)));
    if (before == ACTIVE) {
      announceAsState();
    }
  }

  void overridden() {
    if (state == ACTIVE) {
      state = INACTIVE;
      announce(AsStatus.ALTERNATE_ASP_ACTIVE);
    }
  }

  /** Nothing is buffered for an AS without an active ASP, so it is never pending. */
  void announceAsState() {
    announce(
        state == ACTIVE || anotherActive.getAsBoolean()
            ? AsStatus.AS_ACTIVE
            : AsStatus.AS_INACTIVE);
  }

  private void announce(AsStatus status) {
    if (wire.settings().role() == Role.LISTEN) {
      peer.send(
          M3uaMessage.of(M3uaType.NTFY)
              .with(STATUS, status.word)
              .with(ROUTING_CONTEXT, peer.routingContext()));
    }
  }

  /** Of several routing contexts in a request, only the configured one is acknowledged. */
  private M3uaMessage echoContext(M3uaMessage request, M3uaMessage ack) {
    byte[] asked = request.value(ROUTING_CONTEXT);
    OptionalLong configured = wire.settings().routingContext();
    return asked != null && configured.isPresent()
        ? ack.with(ROUTING_CONTEXT, configured)
        : ack.with(ROUTING_CONTEXT, asked);
  }
}
