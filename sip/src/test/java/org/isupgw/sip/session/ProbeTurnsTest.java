package org.isupgw.sip.session;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.isupgw.runtime.FakeClock;
import org.junit.jupiter.api.Test;

class ProbeTurnsTest {
  @Test
  void aFewGoAtOnceAndTheRestAtAThousandASecond() {
    FakeClock clock = new FakeClock();
    ProbeTurns turns = new ProbeTurns(clock);
    List<Duration> waits = Stream.generate(turns::next).limit(10_200).toList();
    assertThat(waits).isSorted().filteredOn(Duration::isZero).hasSize(200);
    assertThat(waits).last().isEqualTo(Duration.ofSeconds(10));
    clock.advance(Duration.ofSeconds(11));
    assertThat(turns.next()).isZero();
  }
}
