package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.IAM;

import java.time.Duration;
import org.isupgw.inap.ops.InitialDP;
import org.junit.jupiter.api.Test;

/** An IN call that arrives at a start does not get the default for the lack of a link. */
class InStartupFlowTest extends InFlowTest {
  @Test
  void itWaitsUntilTheScpIsInReach() {
    kill();
    restart();
    core.calls().startup().begin();
    phone.invites(FREEPHONE);
    advance(1);
    exchange.expectsNothing();

    reachScp();
    clock.advance(Duration.ofMillis(5));

    scp.expects(InitialDP.class);
    scp.ends(connect("30123456"));
    assertThat(called(exchange.expects(IAM))).startsWith("30123456");
    phone.expects(183);
    phone.cancels();
    exchange.expectsRelease(NORMAL_CLEARING);
    assertThat(ssp().defaults()).isZero();
  }

  @Test
  void theNextProcessRefusesOneThatWasWaiting() {
    kill();
    restart();
    core.calls().startup().begin();
    phone.invites(FREEPHONE);
    kill();
    restart();
    phone.expectsFailure(503);
  }
}
