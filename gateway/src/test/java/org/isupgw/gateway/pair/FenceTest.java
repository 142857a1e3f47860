package org.isupgw.gateway.pair;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class FenceTest {
  private static final Duration LEASE = Duration.ofMillis(1500);

  /** Near the point where the monotonic clock wraps. */
  private long now = Long.MAX_VALUE - Duration.ofSeconds(2).toNanos();

  private final Fence fence = new Fence(LEASE, () -> now);

  @Test
  void itIsClosedUntilItHasBegunAndIsConfirmed() {
    assertThat(fence.maySend()).isFalse();
    fence.begin();
    assertThat(fence.isOpen()).isFalse();
    fence.renewed(now);
    assertThat(fence.maySend()).isTrue();
  }

  @Test
  void itClosesOneLeaseAfterTheRenewalWasSentHoweverLateTheAnswerCame() {
    fence.begin();
    long sent = now;
    pass(1499);
    fence.renewed(sent);
    assertThat(fence.isOpen()).isTrue();
    assertThat(fence.isCertain()).isFalse();
    pass(1);
    assertThat(fence.isOpen()).isFalse();
  }

  @Test
  void aLinkKeepsItOpenWithoutTheDatabaseButNotCertain() {
    hold();
    for (int i = 0; i < 100; i++) {
      pass(1000);
      assertThat(fence.isOpen()).isTrue();
      fence.proven(now);
    }
    assertThat(fence.isCertain()).isFalse();
    assertThat(fence.loss()).isEmpty();
  }

  @Test
  void onlyARenewalSentAfterAChallengeRefutesIt() {
    hold();
    long before = now;
    pass(10);
    fence.overridden("stp");
    fence.renewed(before);
    pass(10);
    fence.proven(now);
    assertThat(fence.isOpen()).isFalse();
    assertThat(fence.takeVindication()).isFalse();

    fence.renewed(now);
    assertThat(fence.isOpen()).isTrue();
    assertThat(fence.takeVindication()).isTrue();
    assertThat(fence.takeVindication()).isFalse();
  }

  @Test
  void aChallengeThatTheDatabaseDoesNotRefuteLosesItForGood() {
    hold();
    fence.overridden("stp");
    pass(999);
    assertThat(fence.loss()).isEmpty();
    pass(1);
    assertThat(fence.loss()).get().asString().contains("link stp", "alternate ASP");
    fence.renewed(now);
    fence.vouch();
    assertThat(fence.maySend()).isFalse();
  }

  @Test
  void aSenderThatWakesWaitsForTheVerdict() throws Exception {
    hold();
    pass(60_000);
    AtomicBoolean sent = new AtomicBoolean(true);
    Thread loop = Waits.start("loop", () -> sent.set(fence.maySend()));
    fence.lose("the lease has a later epoch");
    loop.join();
    assertThat(sent).isFalse();
  }

  @Test
  void theOperatorsWordStandsForTenSeconds() {
    fence.begin();
    fence.vouch();
    pass(10_000);
    assertThat(fence.isCertain()).isTrue();
    pass(1500);
    assertThat(fence.isOpen()).isFalse();
  }

  private void hold() {
    fence.begin();
    fence.renewed(now);
  }

  private void pass(long ms) {
    now += ms * 1_000_000;
  }
}
