package org.isupgw.media.builtin;

import java.nio.ByteBuffer;
import java.util.OptionalLong;
import org.isupgw.media.Statistics;

/** What has arrived of an RTP stream, counted as in RFC 3550 6.4.1. Takes any thread. */
final class Reception {
  // A.1: a longer jump is a restart of the sender if the next packet follows on from it.
  private static final int MAX_DROPOUT = 3000;
  private static final int MAX_MISORDER = 100;
  private static final int NO_JUMP = -1;
  private static final int MOST_LOST = 0x7FFFFF;

  private int ssrc;
  private long first;
  private long highest;
  private long received;
  private long expectedAtReport;
  private long receivedAtReport;
  private int afterJump = NO_JUMP;
  private boolean timed;
  private int transit;
  private double jitter;
  private long receivedInAll;
  private long lostBeforeRestart;

  /** Counts a packet; true if it is the first of its source. */
  synchronized boolean count(int source, int sequence) {
    receivedInAll++;
    boolean fresh = received == 0 || source != ssrc;
    int step = (short) (sequence - highest);
    boolean jump = step > MAX_DROPOUT || step < -MAX_MISORDER;
    if (fresh || (jump && sequence == afterJump)) {
      restart(source, sequence);
    } else if (jump) {
      afterJump = (sequence + 1) & 0xFFFF;
    } else {
      first = Math.min(first, highest + step);
      highest += Math.max(step, 0);
      received++;
    }
    return fresh;
  }

  /** Takes the timestamp of an audio packet and its arrival, both in samples. */
  synchronized void time(int timestamp, int arrival) {
    double change = Math.abs((double) (arrival - timestamp - transit));
    // More than the jitter buffer holds is a jump of the timestamps, not jitter.
    if (timed && change < JitterBuffer.CAPACITY) {
      jitter += (change - jitter) / 16;
    }
    transit = arrival - timestamp;
    timed = true;
  }

  synchronized boolean heardSinceReport() {
    return received > receivedAtReport;
  }

  synchronized int ssrc() {
    return ssrc;
  }

  /** Writes a report block, up to and including its jitter. */
  synchronized void report(ByteBuffer packet) {
    long due = expected() - expectedAtReport;
    long missed = due - (received - receivedAtReport);
    int fraction = missed <= 0 ? 0 : (int) (missed * 256 / due);
    int lost = (int) Math.max(-MOST_LOST, Math.min(MOST_LOST, expected() - received));
    packet.putInt(ssrc).putInt(fraction << 24 | (lost & 0xFFFFFF));
    packet.putInt((int) highest).putInt((int) jitter);
    expectedAtReport = expected();
    receivedAtReport = received;
  }

  synchronized Statistics statistics(long sent) {
    return new Statistics(
        OptionalLong.of(sent),
        OptionalLong.of(receivedInAll),
        OptionalLong.of(lost()),
        OptionalLong.of(Math.round(jitter / Audio.samples(1))));
  }

  private void restart(int source, int sequence) {
    lostBeforeRestart = lost();
    ssrc = source;
    first = sequence;
    highest = sequence;
    received = 1;
    expectedAtReport = 0;
    receivedAtReport = 0;
    afterJump = NO_JUMP;
    timed = false;
  }

  private long lost() {
    return lostBeforeRestart + (received == 0 ? 0 : Math.max(0, expected() - received));
  }

  private long expected() {
    return highest - first + 1;
  }
}
