package org.isupgw.sigtran;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** An MTP user that keeps what it is told. */
class RecordingUser implements MtpUser {
  /** The one user part that it lacks. */
  static final int TUP = 4;

  final BlockingQueue<Msu> messages = new LinkedBlockingQueue<>();
  final BlockingQueue<Set<Integer>> rerouted = new LinkedBlockingQueue<>();
  private final BlockingQueue<String> events = new LinkedBlockingQueue<>();

  @Override
  public void transfer(Msu msu) {
    messages.add(msu);
  }

  @Override
  public void resume(Spc destination) {
    events.add("resume " + destination);
  }

  @Override
  public void pause(Spc destination) {
    events.add("pause " + destination);
  }

  @Override
  public void rerouted(Spc destination, Set<Integer> slsValues) {
    rerouted.add(slsValues);
  }

  @Override
  public void congested(Spc destination) {
    events.add("congested " + destination);
  }

  @Override
  public void userPartUnavailable(Spc destination, int serviceIndicator, Unavailability cause) {
    events.add("user " + serviceIndicator + " at " + destination + " " + cause);
  }

  @Override
  public boolean serves(int serviceIndicator) {
    return serviceIndicator != TUP;
  }

  /** The events since the last call. */
  List<String> events() {
    List<String> all = new ArrayList<>();
    events.drainTo(all);
    return all;
  }

  String nextEvent() throws InterruptedException {
    return next(events);
  }

  Msu nextMessage() throws InterruptedException {
    return next(messages);
  }

  private static <T> T next(BlockingQueue<T> queue) throws InterruptedException {
    T next = queue.poll(60, TimeUnit.SECONDS);
    if (next == null) {
      throw new AssertionError("nothing came within a minute");
    }
    return next;
  }
}
