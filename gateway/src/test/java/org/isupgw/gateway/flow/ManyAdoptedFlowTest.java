package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.lab.exchange.Messages.acm;
import static org.isupgw.lab.exchange.Messages.anm;
import static org.isupgw.lab.exchange.Messages.iam;
import static org.isupgw.lab.exchange.Messages.rel;
import static org.isupgw.lab.exchange.Messages.rlc;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A start does not wait until all adopted calls have been saved anew. */
class ManyAdoptedFlowTest extends FlowTest {
  private static final int CALLS = 600;

  @Override
  String config() {
    return CONFIG
        .replace("{name: mg1}", "{name: mg1, protocol: mgcp, address: \"127.0.0.1:2427\"}")
        .replace("cics: 1-2", "cics: 1-600, endpoint: \"a/{span}/{timeslot}@mg\"")
        .replace(
            "sip:\n",
            "  - {name: far, pointCode: 200, profile: etsi-v2, circuits: [{cics: 601-1200,"
                + " endpoint: \"b/{span}/{timeslot}@mg\"}]}\nsip:\n")
        .replace("routes:\n", "routes:\n  - {from: exchange, prefix: \"+4969\", to: far}\n");
  }

  @Test
  void theyAreSavedByAndByOrAtTheNextDetach() {
    List<Integer> onward = new ArrayList<>();
    for (int cic = 1; cic <= CALLS; cic++) {
      exchange.on(cic).sends(iam("69111", "40555100")).expects(IAM);
      onward.add(exchange.cic.value());
      assertThat(exchange.sends(acm()).sends(anm()).drain()).endsWith(ANM);
    }
    advance(10);
    detach();
    restart();
    assertThat(savedWithRestarts("1")).isEqualTo(100);
    detach();
    assertThat(savedWithRestarts("1")).isEqualTo(CALLS);
    restart();
    advance(1);
    assertThat(savedWithRestarts("2")).isEqualTo(CALLS);

    for (int cic = 1; cic <= CALLS; cic++) {
      assertThat(exchange.on(cic).sends(rel(NORMAL_CLEARING)).drain())
          .containsExactlyInAnyOrder(RLC, REL);
      exchange.on(onward.get(cic - 1)).sends(rlc());
    }
    assertThat(records).allMatch(record -> record.durationMs() == 11_000);
  }

  private long savedWithRestarts(String count) {
    return notes.values().stream()
        .filter(note -> count.equals(note.details().get("restarts")))
        .count();
  }
}
