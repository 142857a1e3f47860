package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.CHGE;
import static org.isupgw.isup.MessageType.CPG;
import static org.isupgw.isup.MessageType.IDR;
import static org.isupgw.isup.MessageType.NANA;
import static org.isupgw.isup.MessageType.SUS;

import org.junit.jupiter.api.Test;

/** A circuit that is held for a trace (163 TR 75.98 6.2.1.1) has no call left to zone. */
class BandsWhileHeldTest extends BandedFlowTest {
  private void tracedCallIsAnswered() {
    between(GERMAN + ", services: {callTrace: {immediate: [\"+4950\"]}}", GERMAN);
    exchange.sends(TO_PLAIN_SIP);
    assertThat(exchange.drain()).containsExactly(ACM, IDR);
    exchange.sends(TransitTraceTest.irs(2, ""));
    backup.expects("INVITE");
    backup.replies(180);
    assertThat(exchange.drain()).containsExactly(CPG, CHGE, NANA);
    backup.answers();
    exchange.expects(ANM);
  }

  private void staysHeldOnceTheCalleeHasLeft() {
    backup.hangsUp();
    backup.drain();
    exchange.expects(SUS);
    advance(400);
    exchange.expectsNothing();
    assertThat(core.calls().tracer().held()).hasSize(1);
    exchange.releases(NORMAL_CLEARING);
  }

  @Test
  void noChangeOfBandIsSent() {
    tracedCallIsAnswered();
    exchange.sends(octets(changed(0, 12)));
    staysHeldOnceTheCalleeHasLeft();
  }

  @Test
  void aMissingAcknowledgementEndsNoHold() {
    tracedCallIsAnswered();
    staysHeldOnceTheCalleeHasLeft();
  }
}
