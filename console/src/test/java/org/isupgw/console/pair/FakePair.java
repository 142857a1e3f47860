package org.isupgw.console.pair;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.isupgw.console.pair.PairStatus.PairRole;
import org.jspecify.annotations.Nullable;

/** Member a of a pair that stands as the test says. At first it is active, and b is ready. */
public final class FakePair implements Pair {
  /** For each switchover that was asked for, whether it was forced. */
  public final List<Boolean> asked = new CopyOnWriteArrayList<>();

  public volatile @Nullable String refusal;
  public volatile @Nullable String unprotected;
  public volatile @Nullable Long lagMs = 120L;
  public volatile List<String> differences = List.of();
  public volatile @Nullable String problem;
  public volatile PairStatus.@Nullable Switchover last;
  public volatile boolean silenced;
  private PairRole own = PairRole.ACTIVE;
  private PairRole other = PairRole.STANDBY;
  private long epoch = 1;

  public synchronized void is(PairRole own, PairRole other, long epoch) {
    this.own = own;
    this.other = other;
    this.epoch = epoch;
  }

  @Override
  public synchronized PairStatus status() {
    PairStatus.Other b = new PairStatus.Other("b", other, "1.0");
    return new PairStatus("a", own, epoch, b, unprotected, lagMs, 7, differences, problem, last);
  }

  @Override
  public boolean isSilenced() {
    return silenced;
  }

  @Override
  public Optional<String> switchover(boolean force) {
    Optional<String> answer = Optional.ofNullable(refusal);
    asked.add(force);
    return answer;
  }
}
