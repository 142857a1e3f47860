package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.FAC;
import static org.isupgw.isup.MessageType.FRJ;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.LOP;
import static org.isupgw.isup.MessageType.NRM;
import static org.isupgw.isup.Parameters.ECHO_CONTROL;
import static org.isupgw.isup.Parameters.LOOP_PREVENTION;
import static org.isupgw.isup.Parameters.SERVICE_ACTIVATION;

import java.util.List;
import org.isupgw.isup.Octets;
import org.isupgw.isup.RawParameter;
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

  /** ETS 300 356-1 Table 1 and ZA.7. */
  @Test
  void dynamicEchoControlPasses() {
    between("etsi-v2", "etsi-v2");
    isAnswered();
    exchange.sends(octets("32 01 370105 00"));
    assertThat(EtsiClausesTest.hex(next.expects(NRM), ECHO_CONTROL)).isEqualTo("05");
    callerClears();
  }

  /** HIF-004 Table 1. */
  @Test
  void temporaryAlternativeRoutingAndInParametersPass() {
    between("hu-n3", "hu-n3");
    List<RawParameter> given =
        List.of(new RawParameter(0x5b, Octets.of(0x81)), new RawParameter(0x65, Octets.of(1, 2)));
    exchange.sends(TO_NEXT.with(given.get(0)).with(given.get(1)));
    assertThat(next.expects(IAM).parameters()).containsAll(given);
    callerClears();
  }
}
