package org.isupgw.isup.circuit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.RSC;
import static org.isupgw.isup.circuit.Messages.acm;
import static org.isupgw.isup.circuit.Messages.cicRange;
import static org.isupgw.isup.circuit.Messages.iam;
import static org.isupgw.isup.circuit.Messages.rel;
import static org.isupgw.isup.circuit.Messages.sam;

import java.util.List;
import java.util.stream.Stream;
import org.isupgw.isup.profile.Hunting;
import org.isupgw.isup.profile.Profile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DualSeizureTest extends CallFlow {
  @Test
  void q784_6_3_1_onACircuitWeControlTheirAttemptIsDisregarded() {
    Party caller = dials();
    assertThat(exchange.calls(1, iam())).isNull();
    exchange.sends(1, sam()).sends(1, acm());
    caller.heard("ACM");
    counted(Counter.DUAL_SEIZURES, 1);
  }

  @Test
  void q784_6_2_1_onTheirCircuitWeBackOffWithoutRel() {
    answeredIncomingCall(1);
    Party caller = dials();
    exchange.calls(2, iam()).sends(acm());
    exchange.expects(2, ACM);
    caller.heard("repeat attempt");
    assertThat(exchange.clock.pending()).isZero();
  }

  @Test
  void iamBeatsAReservationEvenOnACircuitWeControl() {
    Party caller = seizes();
    assertThat(exchange.calls(1, iam())).isNotNull();
    caller.sends(iam()).heard("repeat attempt");
  }

  @Test
  void q784_6_2_3_repeatAttemptAfterResetTakesAnotherCircuit() {
    Party insistent =
        new Party() {
          @Override
          public void repeatAttempt(String why) {
            seizes(this).sends(iam());
          }
        };
    seizes(insistent).sends(iam());
    exchange.expects(1, IAM).sends(1, RSC).expects(1, RLC).expects(2, IAM);

    List.of(1, 3, 4).forEach(this::answeredIncomingCall);
    exchange.sends(2, RSC).expects(2, RLC).expects(2, IAM);
  }

  @ParameterizedTest
  @CsvSource({
    "ASCENDING, 100, 1 2 3 4",
    "DESCENDING, 100, 4 3 2 1",
    "BY_POINT_CODE, 100, 1 2 3 4",
    "BY_POINT_CODE, 300, 4 3 2 1",
    "CONTROLLED_FIRST, 100, 3 1 2 4",
    "CONTROLLED_FIRST, 300, 4 2 1 3"
  })
  void q784_2_1_huntingOrder(Hunting hunting, int ourPointCode, String order) {
    exchange = new Exchange(ourPointCode, 200);
    Profile profile = profile("itu").derive("mine").hunting(hunting).build();
    trunks = exchange.relation.addTrunkGroup("exchange", profile, cicRange(1, 4));
    exchange.relation.resume();
    exchange.acknowledgesResets();
    for (int cic : List.of(3, 4, 1, 2)) {
      answeredIncomingCall(cic);
      exchange.sends(cic, rel(16)).expects(cic, RLC);
    }

    assertThat(Stream.generate(this::seizes).limit(4).map(caller -> "" + caller.cic()))
        .containsExactly(order.split(" "));
    assertThat(trunks.seize(new Party())).isEmpty();
    assertThat(trunks.whyNotSeized()).isEqualTo(new Release(rel(34), false, "no circuit is idle"));
  }
}
