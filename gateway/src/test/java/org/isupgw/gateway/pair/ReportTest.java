package org.isupgw.gateway.pair;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.Map;
import org.isupgw.console.pair.PairStatus.PairRole;
import org.junit.jupiter.api.Test;

class ReportTest {
  /** As the first release of the pair writes it, and with a name that a later one might add. */
  private static final String STORED =
      """
      {"member":"b","process":"p","count":7,"version":"1.0","role":"taking-over","unfit":null,
       "lagMs":40,"savedCalls":3,"oldest":1,"newest":2,"writes":0,
       "fingerprint":{"routes":"x","sip":"y","in":"z"},"asks":0,"later":true}
      """;

  private final Report report = Report.read(STORED).orElseThrow();

  @Test
  void aNeighbouringReleaseCanReadIt() throws IOException {
    assertThat(report.role()).isEqualTo(PairRole.TAKING_OVER);
    ObjectMapper json = new ObjectMapper();
    assertThat(json.readTree(report.write()))
        .isEqualTo(json.readTree(STORED.replace(",\"later\":true", "")));
  }

  @Test
  void theNewerMemberWritesWhatTheOlderReads() {
    assertThat(report.commonVersion(1, 1)).contains(1);
    assertThat(report.commonVersion(1, 3)).contains(2);
    assertThat(report.commonVersion(3, 4)).isEmpty();
  }

  @Test
  void aPartThatOnlyOneMemberHasIsADifference() {
    assertThat(report.differences(Map.of("routes", "x", "sip", "other", "tracing", "t")))
        .containsExactly("in", "sip", "tracing");
  }
}
