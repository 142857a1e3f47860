package org.isupgw.lab.media;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BuiltinSpanTest extends RigTest {
  private static final int L_BIT = 0x08;
  private static final int R_BIT = 0x04;

  @Test
  void aSilentPseudowireGetsTheRBitAndGoesDownAfterTheHoldOff() {
    rig.run(100);
    assertThat(rig.gatewayFlags).isZero();
    rig.spanNetwork = number -> Rig.LOST;
    rig.run(30);
    assertThat(rig.gatewayFlags).isEqualTo(R_BIT);
    rig.run(2450);
    assertThat(rig.news).isEmpty();
    rig.run(3000);
    assertThat(rig.news).containsExactly("span 0 is down: its pseudowire is silent");
    rig.spanNetwork = number -> 0;
    rig.run(900);
    assertThat(rig.gatewayFlags).isZero();
    assertThat(rig.news).hasSize(1);
    rig.run(200);
    assertThat(rig.news).hasSize(2).endsWith("span 0 is up");
  }

  @Test
  void theLBitTakesTheSpanDownOnlyIfItLasts() {
    for (int i = 0; i < 2; i++) {
      rig.spanFlags = L_BIT;
      rig.run(2400);
      rig.spanFlags = R_BIT;
      rig.run(10);
    }
    assertThat(rig.news).isEmpty();
    assertThat(rig.counter("spanRemoteAlarms")).isEqualTo(20);
    rig.spanFlags = L_BIT;
    rig.run(2600);
    assertThat(rig.gatewayFlags).isZero();
    rig.spanFlags = 0;
    rig.run(1100);
    assertThat(rig.news)
        .containsExactly("span 0 is down: the far end reports a failed E1 (L bit)", "span 0 is up");
  }

  @Test
  void aSpanThatWasNeverHeardCountsAsWorking() {
    rig.spanNetwork = number -> Rig.LOST;
    rig.run(4000);
    assertThat(rig.news).isEmpty();
    assertThat(rig.gatewayFlags).isEqualTo(R_BIT);
  }

  @Test
  void stallsOfThisProcessDoNotTakeTheSpanDown() {
    rig.run(100);
    rig.spanNetwork = number -> Rig.LOST;
    for (int i = 0; i < 10; i++) {
      rig.stall(i % 5 == 0 ? 30_000 : 450);
      rig.run(5);
    }
    assertThat(rig.news).isEmpty();
    assertThat(rig.counter("stalls")).isEqualTo(2);
    assertThat(rig.counter("spanOverdue")).isEqualTo(8 * 440);
  }
}
