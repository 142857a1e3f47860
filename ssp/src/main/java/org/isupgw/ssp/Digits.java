package org.isupgw.ssp;

import java.util.function.Consumer;
import org.isupgw.call.Steering;
import org.isupgw.isup.PartyNumber;
import org.jspecify.annotations.Nullable;

/** Waits for the digits of an IN call that has begun with part of its number. */
final class Digits {
  private final Steering steering;
  private final CallerSide caller;
  private @Nullable Runnable waiting;
  private int reported;

  /** The SCF has those that have come so far. */
  Digits(Steering steering, CallerSide caller) {
    this.steering = steering;
    this.caller = caller;
    reported = caller.dialled().digits().length();
  }

  /** Waits for the last of them. */
  void awaitAll(Runnable next) {
    await(
        () -> {
          if (!steering.call().dialling().isOpen()) {
            stop();
            next.run();
          }
        });
  }

  /** Waits for so many more than the SCF has had (ETR 164, 9.2), unless dialling ends first. */
  void collect(int more, Consumer<PartyNumber> collected, Runnable tooFew) {
    int wanted = reported + more;
    await(
        () -> {
          PartyNumber number = caller.dialled();
          if (number.digits().length() >= wanted) {
            stop();
            reported = number.digits().length();
            collected.accept(number);
          } else if (!steering.call().dialling().isOpen()) {
            stop();
            tooFew.run();
          }
        });
  }

  /** Digits have come, or dialling has ended. */
  void dialled() {
    if (waiting != null) {
      waiting.run();
    }
  }

  void stop() {
    waiting = null;
  }

  private void await(Runnable check) {
    waiting = check;
    check.run();
  }
}
