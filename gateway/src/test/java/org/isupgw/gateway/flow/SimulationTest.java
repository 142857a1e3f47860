package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

/** A short {@link Simulation}, or with the flags of docs/simulation.md one of any length. */
class SimulationTest {
  private static final long SEED = Long.getLong("simulation.seed", 0);
  private static final long CALLS =
      Long.getLong("simulation.calls", 140L * Integer.getInteger("effort", 1));

  @Test
  void nothingIsLeft() {
    Simulation simulation = Simulation.of(SEED, CALLS);
    if (CALLS >= Coverage.ENOUGH_FOR_ALL) {
      Coverage.assertFloors(simulation.counts);
    } else if (SEED == 0 && CALLS >= 700) {
      assertThat(simulation.counts)
          .containsKeys(
              "answered isup-to-sip",
              "answered sip-to-isup",
              "answered isup-to-isup",
              "routed by time and cost",
              "SIP sent CANCEL",
              "SIP sent re-INVITE",
              "INAP sent InitialDP",
              "INAP sent EventReportBCSM",
              "IN answered by table",
              "IN answered by a resource",
              "MGCP sent CRCX",
              "checked speech",
              "checked an AOC-E",
              "INAP sent ApplyChargingReport",
              "checked several codecs",
              "checked early media",
              "checked ringing tone for barred media",
              "checked an early UPDATE of a callee");
    }
  }

  @Test
  void aSeedIsRepeatedExactlyAndTheLogChangesNothing() {
    List<Run> runs = List.of(new Run(3, false), new Run(3, true), new Run(3, true));
    runs.forEach(Run::run);
    assertThat(runs.get(0).weather.digest()).isNotZero().isEqualTo(runs.get(1).weather.digest());
    assertThat(runs.get(1).weather.log()).isNotEmpty().isEqualTo(runs.get(2).weather.log());
  }

  @Test
  void aFailureShowsItsSeedItsCommandAndTheLadderOfItsCall() {
    Run run = new Run(3, true);
    run.run();
    String callId = run.peers.get(0).witness.calls.iterator().next().callId();
    assertThat(Simulation.explain(3, run, new Fault(Check.DIALOGS, callId, "goes on")))
        .startsWith("Seed 3 fails DIALOGS: " + callId + " goes on")
        .contains("-Dsimulation.seed=3 ")
        .containsPattern("as the gateway saw it:\n.* gateway <--- \\w+ +INVITE");
    assertThat(run.ladders.draw("InitialDP")).containsPattern("gateway ---> scp1 +BEGIN InitialDP");
  }
}
