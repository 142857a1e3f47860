package org.isupgw.sigtran;

import java.util.Set;
import org.isupgw.runtime.SparseLog;

/** The user and the tap, kept apart from the links: a fault in them takes no link down. */
final class Listeners implements MtpUser, Tap {
  private final SparseLog log = Mtp.sparseLog();
  private final MtpUser user;
  private final Tap tap;
  private volatile boolean silenced;

  Listeners(MtpUser user, Tap tap) {
    this.user = user;
    this.tap = tap;
  }

  /** The user is given no more indications. */
  void silence() {
    silenced = true;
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
}
