package org.isupgw.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class RecordsSectionTest {
  @Test
  void recordsStayInH2ForEverByDefault() throws ConfigException {
    assertThat(records("").database()).isEmpty();
    assertThat(records("").keep()).isEmpty();
    assertThat(records("{keep: Forever}").keep()).isEmpty();
  }

  @Test
  void passwordIsReadButNeverPrinted() throws ConfigException {
    RecordsConfig records =
        records("{keep: 90d, database: {url: 'jdbc:postgresql://db/cdr', password: 0815}}");

    assertThat(records.keep()).contains(Duration.ofDays(90));
    assertThat(records.database().orElseThrow().password()).contains("0815");
    assertThat(records.toString()).contains("//db/cdr").doesNotContain("0815");
  }

  @Test
  void urlWithALoginIsRefusedWithoutQuotingIt() {
    for (String url : List.of("//db/cdr?Password=sesame", "//me:sesame@db/cdr")) {
      assertThatThrownBy(() -> records("{database: {url: 'jdbc:postgresql:" + url + "'}}"))
          .hasMessageContaining("use the keys user and password")
          .hasMessageNotContaining("sesame");
    }
    assertThatThrownBy(() -> records("{database: {url: 'jdbc:mysql://db/cdr'}}"))
        .hasMessageContaining("not a JDBC URL of PostgreSQL");
  }

  @Test
  void keepTakesOnlyWholeDays() {
    for (String keep : List.of("6m", "0d", "90", "-1d")) {
      assertThatThrownBy(() -> records("{keep: " + keep + "}")).hasMessageContaining("as in 90d");
    }
  }

  private static RecordsConfig records(String yaml) throws ConfigException {
    return ConfigLoader.load(Samples.BARE + "records: " + yaml, Samples.BASE).records();
  }
}
