package org.isupgw.sip.session;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isupgw.runtime.Timer;
import org.isupgw.sip.transaction.SipMessage;
import org.isupgw.sip.trunk.PeerAddress;
import org.isupgw.sip.trunk.Targets;
import org.isupgw.sip.wire.Flow;

/**
 * Takes the INVITEs of one session from a peer's address to its next (RFC 3263 4.3), and decides
 * when a silent one has had its time.
 */
public final class AddressHunt {
  /** What the call behind a session knows of its other ways. */
  public interface Ways {
    default boolean isEmergency() {
      return false;
    }

    /** Whether the call has any beyond this peer. It is asked for each INVITE. */
    default boolean hasOtherWays() {
      return false;
    }

    /** Whether one of them could take the call now, if this peer stayed silent. */
    default boolean canMoveOn() {
      return false;
    }

    /** The call has left one address of the peer for another. */
    default void moved(String why, Flow to) {}
  }

  private final OutgoingSession session;
  private List<SavedInvite.Attempt> tried = List.of();

  AddressHunt(OutgoingSession session) {
    this.session = session;
  }

  /** Begins the wait for an INVITE's first response. The result ends it. */
  Runnable await(OutgoingInvite invite) {
    if (targets().all().size() < 2 && !ways().hasOtherWays()) {
      return () -> {};
    }
    Wait wait = new Wait(invite);
    return wait::stop;
  }

  /** Where to go after that INVITE. An address that is not sound comes after the other targets. */
  Optional<Flow> after(OutgoingInvite invite) {
    tried = new ArrayList<>(tried);
    tried.add(invite.saved);
    return next(invite);
  }

  boolean hasLeft(SipMessage response) {
    return tried.stream()
        .anyMatch(
            invite ->
                invite.sequence() == response.sequence()
                    && invite.flow().remote().equals(response.flow().remote()));
  }

  private Optional<Flow> next(OutgoingInvite invite) {
    if (!session.mayRetry(invite)) {
      return Optional.empty();
    }
    return targets()
        .best(
            address ->
                address.isOpen(ways().isEmergency())
                    && !address.socket().equals(invite.flow.remote())
                    && tried.stream().noneMatch(it -> it.flow().remote().equals(address.socket())))
        .filter(address -> address.isSound() || !ways().canMoveOn())
        .map(PeerAddress::socket)
        .map(session.peer::flowTo);
  }

  private Targets targets() {
    return session.peer.targets();
  }

  private Ways ways() {
    return session.caller();
  }

  private static String seconds(Duration time) {
    return BigDecimal.valueOf(time.toMillis(), 3).stripTrailingZeros().toPlainString() + " s";
  }

  private final class Wait {
    private final OutgoingInvite invite;
    private final long began = session.sessions.scheduler.nanos();
    private final Timer timer = new Timer(session.sessions.scheduler);
    private final Runnable unwatch;

    Wait(OutgoingInvite invite) {
      this.invite = invite;
      unwatch = invite.address.whenDown(this::foundDown);
      session.peer.config().failover().responseTimeout().ifPresent(time -> arm(time, time));
    }

    void stop() {
      timer.stop();
      unwatch.run();
    }

    private void arm(Duration step, Duration total) {
      timer.start(
          step,
          () -> {
            // Another way may open later.
            if (!leave(" within " + seconds(total))) {
              arm(step, total.plus(step));
            }
          });
    }

    private void foundDown() {
      Duration waited = Duration.ofNanos(session.sessions.scheduler.nanos() - began);
      var unused = leave(" for " + seconds(waited) + ", and its probe has found it down");
    }

    private boolean leave(String how) {
      boolean moves = session.isUnheard() && (next(invite).isPresent() || ways().canMoveOn());
      if (moves) {
        session.leave(invite, "no response from " + invite.flow + how);
      }
      return moves;
    }
  }
}
