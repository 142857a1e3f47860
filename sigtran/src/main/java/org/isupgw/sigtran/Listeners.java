package org.isupgw.sigtran;

import java.util.Set;
import java.util.function.Function;
import org.isupgw.runtime.SparseLog;

/** The users and the tap, kept apart from the links: a fault in them takes no link down. */
final class Listeners implements Tap {
  private final SparseLog log = Mtp.sparseLog();
  private final Function<SignallingPoint, MtpUser> users;
  private final Tap tap;
  private volatile boolean silenced;

  Listeners(Function<SignallingPoint, MtpUser> users, Tap tap) {
    this.users = users;
    this.tap = tap;
  }

  /** The users are given no more indications. */
  void silence() {
    silenced = true;
  }

  MtpUser at(SignallingPoint own) {
    return new Guarded(users.apply(own));
  }

  @Override
  public void message(Message message) {
    guard(() -> tap.message(message));
  }

  private void indicate(Runnable indication) {
    if (!silenced) {
      guard(indication);
    }
  }

  private void guard(Runnable call) {
    try {
      call.run();
    } catch (RuntimeException e) {
      log.error("signalling: a listener failed", e);
    }
  }

  private final class Guarded implements MtpUser {
    private final MtpUser user;

    Guarded(MtpUser user) {
      this.user = user;
    }

    @Override
    public void transfer(Msu msu) {
      indicate(() -> user.transfer(msu));
    }

    @Override
    public void resume(Spc destination) {
      indicate(() -> user.resume(destination));
    }

    @Override
    public void pause(Spc destination) {
      indicate(() -> user.pause(destination));
    }

    @Override
    public void rerouted(Spc destination, Set<Integer> slsValues) {
      indicate(() -> user.rerouted(destination, slsValues));
    }

    @Override
    public void congested(Spc destination) {
      indicate(() -> user.congested(destination));
    }

    @Override
    public void userPartUnavailable(Spc destination, int serviceIndicator, Unavailability cause) {
      indicate(() -> user.userPartUnavailable(destination, serviceIndicator, cause));
    }

    @Override
    public boolean serves(int serviceIndicator) {
      try {
        return user.serves(serviceIndicator);
      } catch (RuntimeException e) {
        log.error("signalling: a listener failed", e);
        return true;
      }
    }
  }
}
