package org.isupgw.sigtran;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** Carries messages from any thread to the I/O thread, in order and in batches. */
final class Outbox {
  static final int MAX_OCTETS = 4 << 20;

  /** About what a message costs in a write buffer besides its own octets. */
  private static final int OVERHEAD = 160;

  /** Between batches the I/O thread flushes and reads. */
  private static final int BATCH = 512;

  private final Queue<Msu> queue = new ConcurrentLinkedQueue<>();
  private final AtomicInteger octets = new AtomicInteger();
  private final AtomicBoolean scheduled = new AtomicBoolean();
  private final Executor loop;
  private final Consumer<Msu> sender;

  Outbox(Executor loop, Consumer<Msu> sender) {
    this.loop = loop;
    this.sender = sender;
  }

  boolean offer(Msu msu) {
    if (octets.addAndGet(cost(msu)) > MAX_OCTETS) {
      octets.addAndGet(-cost(msu));
      return false;
    }
    queue.add(msu);
    return schedule();
  }

  /** Sends all that waits. Only for the I/O thread. */
  void drain() {
    send(MAX_OCTETS / OVERHEAD);
  }

  private boolean schedule() {
    try {
      if (scheduled.compareAndSet(false, true)) {
        loop.execute(this::sendBatch);
      }
      return true;
    } catch (RejectedExecutionException shutDown) {
      return false;
    }
  }

  private void sendBatch() {
    try {
      send(BATCH);
    } finally {
      scheduled.set(false);
      if (!queue.isEmpty()) {
        schedule();
      }
    }
  }

  private void send(int most) {
    for (int i = 0; i < most; i++) {
      Msu msu = queue.poll();
      if (msu == null) {
        return;
      }
      octets.addAndGet(-cost(msu));
      sender.accept(msu);
    }
  }

  private static int cost(Msu msu) {
    return msu.data().length + OVERHEAD;
  }
}
