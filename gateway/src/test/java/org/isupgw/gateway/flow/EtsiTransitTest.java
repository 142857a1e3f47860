package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.FAC;
import static org.isupgw.isup.MessageType.FRJ;
import static org.isupgw.isup.MessageType.LOP;
import static org.isupgw.isup.Parameters.LOOP_PREVENTION;
import static org.isupgw.isup.Parameters.SERVICE_ACTIVATION;

import org.junit.jupiter.api.Test;

/** Clauses of ETS 300 356-1 and HIF-004 between two trunk groups. */
class EtsiTransitTest extends IntermediateFlowTest {
  private static final String LOOP_TEST = "40 01 440100 430107 00";

  /** ETS 300 356-1 3.30A and its note. */
  @Test
  void requestsThatTheNextNetworkLacksAreAnswered() {
    between("etsi-v2", "q767");
    isAnswered();
    assertThat(EtsiClausesTest.hex(exchange.sends(octets(LOOP_TEST)).expects(LOP), LOOP_PREVENTION))
        .isEqualTo("01");
    exchange.sends(octets("1f 02 01 2a0140 00")).expects(FRJ);
    callerClears();
  }

  /** HIF-004 14, and the one feature code of its list of values. */
  @Test
  void callTransferPassesAndNoOtherFeature() {
    between("etsi-v2", "hu-n3");
    isAnswered();
    exchange.sends(octets(LOOP_TEST));
    assertThat(EtsiClausesTest.hex(next.expects(LOP), LOOP_PREVENTION)).isEqualTo("00");
    exchange.sends(octets("33 01 330101 00"));
    assertThat(EtsiClausesTest.hex(next.expects(FAC), SERVICE_ACTIVATION)).isEqualTo("01");
    exchange.sends(octets("33 01 33017c 00"));
    assertThat(next.expects(FAC).has(SERVICE_ACTIVATION)).isFalse();
    callerClears();
  }
}
