package org.isupgw.gateway.pair;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.isupgw.db.pair.Lease;
import org.junit.jupiter.api.Test;

/** Member b watches, every 50 ms. */
class VigilTest {
  private static final Duration LEASE = Duration.ofMillis(1500);

  private Vigil vigil = new Vigil("b", LEASE, null);
  private long nowMs;
  private long beat;
  private boolean fit = true;

  @Test
  void aSilentOwnerGetsOneLease() {
    seesRenewals();
    assertThat(waitFor(lease("a", true, false, false))).isEqualTo(1500);
  }

  @Test
  void oneWhoseConnectionHasClosedGetsAThird() {
    seesRenewals();
    assertThat(waitFor(lease("a", false, false, false))).isEqualTo(500);
  }

  @Test
  void aLeaseThatIsFreeOrReleasedIsClaimedAtOnce() {
    assertThat(waitFor(lease(null, false, false, false))).isZero();
    assertThat(waitFor(lease("a", true, true, false))).isZero();
  }

  @Test
  void butNotOverTheOthersClaim() {
    seesRenewals();
    assertThat(waitFor(lease("a", true, true, true))).isEqualTo(1500);
  }

  @Test
  void theMemberThatReleasedItTakesItBackOnlyIfTheOtherDoesNot() {
    vigil = new Vigil("b", LEASE, "term of b");
    assertThat(waitFor(lease("b", false, true, false))).isEqualTo(1500);
  }

  @Test
  void afterAnOutageTheOwnerHasTimeToReconnect() {
    seesRenewals();
    vigil.interrupt();
    assertThat(waitFor(lease("a", false, false, false))).isEqualTo(5500);
  }

  @Test
  void soHasItAfterAPauseOfTheStandbyOrOfTheDatabase() {
    seesRenewals();
    assertThat(isDue(lease("a", true, false, false))).isFalse();
    nowMs += 60_000;
    assertThat(waitFor(lease("a", true, false, false))).isEqualTo(6500);
  }

  @Test
  void soHasItAtTheStandbysStartButNotAtItsOwn() {
    assertThat(waitFor(lease("a", false, false, false))).isEqualTo(5500);
    vigil = new Vigil("b", LEASE, null);
    assertThat(waitFor(lease("b", false, false, false))).isEqualTo(500);
  }

  @Test
  void anOwnerThatStoodDownOrRestartedInAnOutageComesBeforeTheStandby() {
    for (String ended : new String[] {"term of b", null}) {
      vigil = new Vigil("b", LEASE, ended);
      vigil.interrupt();
      assertThat(waitFor(lease("b", false, false, false))).isEqualTo(4500);
    }
  }

  @Test
  void aWriteFromBeforeTheOutageDoesNotEndThatCaution() {
    seesRenewals();
    vigil.interrupt();
    assertThat(isDue(lease("a", true, false, false))).isFalse();
    beat++;
    assertThat(waitFor(lease("a", false, false, false))).isEqualTo(5500);
  }

  @Test
  void aPauseOfTheDatabaseJustShortOfALeaseIsNoSilenceOfTheOwner() {
    seesRenewals();
    for (int i = 0; i < 3; i++, nowMs += 50) {
      assertThat(isDue(lease("a", true, false, false))).isFalse();
    }
    nowMs += 1400;
    assertThat(waitFor(lease("a", true, false, false))).isEqualTo(900);
  }

  @Test
  void renewalsEndThatCaution() {
    vigil.interrupt();
    seesRenewals();
    assertThat(waitFor(lease("a", true, false, false))).isEqualTo(1500);
  }

  @Test
  void aStandbyThatIsUnfitOrHasFailedTakesOverLateRatherThanNever() {
    seesRenewals();
    fit = false;
    assertThat(waitFor(lease("a", true, false, false))).isEqualTo(6500);
    fit = true;
    vigil.yieldTurn();
    assertThat(waitFor(lease("a", true, true, false))).isEqualTo(6500);
  }

  private void seesRenewals() {
    for (int i = 0; i < 200; i++, nowMs += 50) {
      assertThat(isDue(lease("a", true, false, false))).isFalse();
      beat++;
    }
  }

  private long waitFor(Lease lease) {
    long began = nowMs;
    while (!isDue(lease) && nowMs - began < 60_000) {
      nowMs += 50;
    }
    return nowMs - began;
  }

  private boolean isDue(Lease lease) {
    return vigil.isDue(lease, nowMs * 1_000_000, fit);
  }

  /** The server's clock says that it is a day old, which must not matter. */
  private Lease lease(String owner, boolean connected, boolean released, boolean claimed) {
    return new Lease(
        1, owner, "term of " + owner, released, claimed, beat, connected, 0, 86_400_000, 0, null);
  }
}
