package org.isupgw.sigtran;

import static org.isupgw.sigtran.AspState.ACTIVE;
import static org.isupgw.sigtran.AspState.DOWN;
import static org.isupgw.sigtran.AspState.INACTIVE;
import static org.isupgw.sigtran.M3uaTag.ASP_IDENTIFIER;
import static org.isupgw.sigtran.M3uaTag.ROUTING_CONTEXT;
import static org.isupgw.sigtran.M3uaTag.TRAFFIC_MODE_TYPE;

import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.isupgw.runtime.Timer;
import org.isupgw.sigtran.LinkSettings.TrafficMode;

/** This node as an ASP: it asks to be up, then active, until it is (RFC 4666 4.3.4). */
final class LocalAsp {
  static final Duration T_ACK = Duration.ofSeconds(2);

  /** After this many requests met by silence, a new connection is the better hope. */
  static final int MAX_UNANSWERED = 5;

  private final Wire wire;
  private final M3uaPeer peer;
  private final Claim claim;
  private final BooleanSupplier outranked;
  private final Timer ack;
  private AspState state = DOWN;
  private boolean overridden;

  /** Whether the peer last said that no ASP has the traffic. */
  private boolean vacant;

  private Optional<TrafficMode> mode;
  private int unanswered;
  private String refusal = "";

  /**
   * Makes an ASP that is down.
   *
   * @param outranked whether links of a better priority carry all its traffic
   */
  LocalAsp(Wire wire, M3uaPeer peer, Claim claim, BooleanSupplier outranked) {
    this.wire = wire;
    this.peer = peer;
    this.claim = claim;
    this.outranked = outranked;
    ack = new Timer(wire.clock());
    // Only in override mode does a peer tell one member of a pair that the other has taken over.
    mode =
        wire.settings()
            .trafficMode()
            .or(() -> claim.isShared() ? Optional.of(TrafficMode.OVERRIDE) : Optional.empty());
  }

  AspState state() {
    return state;
  }

  /** Whether ASPAC is on its way, or its acknowledgement is. */
  boolean activating() {
    return state == INACTIVE && ack.isRunning();
  }

  String detail() {
    return switch (state) {
      case DOWN -> "waiting for the peer to acknowledge ASP Up" + refusal;
      case INACTIVE ->
          activating()
              ? "waiting for the peer to acknowledge ASP Active" + refusal
              : standsBy() || claim.isOverridden()
                  ? "standing by, as another ASP is active"
                  : "standing by, as the other member of the pair may be active";
      case ACTIVE -> "ASP active";
    };
  }

  /** Asks for the next state, if one is wanted and not already asked for. */
  void proceed() {
    if (ack.isRunning() || state == ACTIVE || (state == INACTIVE && !mayActivate())) {
      return;
    }
    if (unanswered++ == MAX_UNANSWERED) {
      wire.close("the peer does not answer " + (state == DOWN ? "ASP Up" : "ASP Active"));
      return;
    }
    if (state == DOWN) {
      peer.send(aspUp());
    } else {
      claim.bid(wire);
      peer.send(aspActive());
    }
    ack.start(T_ACK, this::proceed);
  }

  void upAcknowledged() {
    // A late answer to a repeated ASPUP finds the peer inactive again, so ASPAC is due anew.
    if (state != INACTIVE) {
      enter(INACTIVE);
      proceed();
    }
  }

  void activeAcknowledged() {
    if (state == INACTIVE) {
      overridden = false;
      vacant = false;
      claim.bid(wire);
      enter(ACTIVE);
    }
  }

  /** The peer has taken this ASP back to a lower state (4.3.4.2, 4.3.4.4). It asks again later. */
  void demoted(AspState to) {
    if (to.compareTo(state) < 0) {
      enter(to);
      overridden = false;
      ack.start(T_ACK, this::proceed);
    }
  }

  /** 4.3.4.5. The notice of the AS's state may come before ASPUP ACK. */
  void notified(AsStatus status) {
    switch (status) {
      case ALTERNATE_ASP_ACTIVE -> alternateActive();
      case AS_INACTIVE, AS_PENDING -> {
        vacant = true;
        needed();
      }
      case INSUFFICIENT_ASP_RESOURCES -> needed();
      case AS_ACTIVE -> {
        vacant = false;
        claim.served(wire);
      }
      case ASP_FAILURE -> {}
    }
  }

  /**
   * 4.3.4.3: to ask again at once would start a tug of war with the other ASP. If that is of
   * another process, it is the claim that holds this one back.
   */
  private void alternateActive() {
    vacant = false;
    if (state == ACTIVE) {
      overridden = !claim.displaced(wire);
      enter(INACTIVE);
    }
  }

  /** The peer says that the AS is short of active ASPs. */
  private void needed() {
    overridden = false;
    if (state == INACTIVE) {
      proceed();
    }
  }

  void refused(long error) {
    unanswered = 0;
    if (ack.isRunning()) {
      refusal = "; it answered \"" + M3uaError.describe(error) + "\"";
    }
    if (error == M3uaError.UNSUPPORTED_TRAFFIC_MODE_TYPE.code
        && activating()
        && !mode.equals(wire.settings().trafficMode())) {
      // The mode was not the operator's choice, and a link in the peer's mode is better than none.
      mode = wire.settings().trafficMode();
      ack.stop();
      proceed();
    }
  }

  /** A peer that knows an ASP by its identifier could apply ASPDN to this process's successor. */
  void leave() {
    if (state != DOWN && claim.isCertain()) {
      peer.send(M3uaMessage.of(M3uaType.ASPDN));
    }
  }

  void stop() {
    enter(DOWN);
  }

  private void enter(AspState next) {
    state = next;
    unanswered = 0;
    refusal = "";
    ack.stop();
  }

  private boolean mayActivate() {
    return !standsBy() && (claim.holds() || (vacant && claim.isCurrent()));
  }

  /** In override mode, ASPAC would take the traffic away from the better link. */
  private boolean standsBy() {
    boolean overrides = mode.orElse(null) == TrafficMode.OVERRIDE;
    return overridden || (overrides && outranked.getAsBoolean());
  }

  private M3uaMessage aspUp() {
    return M3uaMessage.of(M3uaType.ASPUP).with(ASP_IDENTIFIER, wire.settings().aspIdentifier());
  }

  private M3uaMessage aspActive() {
    M3uaMessage bare = M3uaMessage.of(M3uaType.ASPAC);
    return mode.map(asked -> bare.with(TRAFFIC_MODE_TYPE, asked.code))
        .orElse(bare)
        .with(ROUTING_CONTEXT, wire.settings().routingContext());
  }
}
