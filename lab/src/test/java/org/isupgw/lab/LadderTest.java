package org.isupgw.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class LadderTest {
  @Test
  void mergesBothSidesByTime() {
    List<Trace.Entry> exchange = List.of(entry(0, true, "IAM"), entry(12, false, "ACM"));
    List<Trace.Entry> phone = List.of(entry(3, false, "x".repeat(40)), entry(9, true, "180"));
    assertThat(Ladder.draw(exchange, phone))
        .containsExactly(
            "    ms exchange                     isupgw                        phone",
            "     0  |-- IAM ---------------------->|                              |",
            "     3  |                              |-- xxxxxxxxxxxxxxxxxxxxxxxx ->|",
            "     9  |                              |<- 180 -----------------------|",
            "    12  |<- ACM -----------------------|                              |");
  }

  private static Trace.Entry entry(int millis, boolean sent, String label) {
    return new Trace.Entry(Instant.ofEpochMilli(millis), sent, label, new byte[0]);
  }
}
