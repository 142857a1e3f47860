package org.isupgw.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

/** In the tables of cases, a backslash ends a line, and keys that start with 36 are Hungary's. */
class PortabilityColumnsTest {
  private static final int EFFORT = Integer.getInteger("effort", 1);
  private static final String TODAY = "2026-06-01T12:00:00Z";

  @TempDir Path folder;

  private Config load(String keys, String csv) throws IOException, ConfigException {
    Files.writeString(folder.resolve("p.csv"), csv.replace('\\', '\n'));
    String country = keys.startsWith("36") ? "36, nationalPrefix: '06'" : "49";
    return ConfigLoader.load(
        Samples.BARE.replace("49", country + ", timeZone: Europe/Berlin")
            + "portability: {file: p.csv, %s}".formatted(keys.replaceFirst("^(36|-)", "")),
        folder);
  }

  private static String lookUp(Config config, String number, String time) {
    return config
        .portability()
        .orElseThrow()
        .routingNumber(number, Instant.parse(time))
        .orElse("-");
  }

  /** Each expectation is number=result, or number@time=result. */
  @ParameterizedTest
  @CsvFileSource(resources = "/portability-read.txt", delimiter = '|', quoteCharacter = '`')
  void readRightly(String keys, String csv, String expectations, String warning) throws Exception {
    Config config = load(keys, csv);
    for (String expectation : expectations.split(" ", -1)) {
      String[] parts = expectation.split("[@=]", -1);
      assertThat(lookUp(config, parts[0], parts.length == 3 ? parts[1] : TODAY))
          .as(expectation)
          .isEqualTo(parts[parts.length - 1]);
    }
    if (warning.equals("-")) {
      assertThat(config.warnings()).isEmpty();
    } else {
      assertThat(config.warnings()).singleElement().asString().contains(warning);
    }
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/portability-refused.txt", delimiter = '|', quoteCharacter = '`')
  void refused(String keys, String csv, String error) {
    assertThatThrownBy(() -> load(keys, csv)).hasMessageContaining("p.csv:" + error);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          -|01.02.2097
          -|1.2.97
          -|2097-02-01
          -|2097/2/1
          -|2097. 02. 01.
          -|20970201
          -|01022097
          -|1022097
          -|1. Februar 2097
          -|01-Feb-97
          -|Feb 1, 2097
          -|01.02.2097 00:00 Uhr
          -|31.01.2097 24:00
          -|2097-01-31T23:00:00Z
          -|2097-02-01 01:00:00.000+02
          dates: mdy|2/1/2097 12:00:00 AM
          dates: DD/MM/YYYY|01/02/2097
          36 dates: ymd|97.02.01
          """)
  void portStartsAtMidnightInTheNodesZone(String keys, String date) throws Exception {
    Config config =
        load(
            keys,
            "number;rn;valid from\\"
                + (keys.startsWith("36") ? "+36" : "+49")
                + "301;D001;"
                + date);
    assertThat(lookUp(config, "301", "2097-01-31T22:59:59Z")).isEqualTo("-");
    assertThat(lookUp(config, "301", "2097-01-31T23:00:00Z")).isEqualTo("D001");
  }

  @Test
  void aChangedDateIsADifference() throws Exception {
    String rows = "number;rn;valid from\\0302;D002;\\0301;D001;";
    PortabilityTable before = load("-", rows + "1.2.2097").portability().orElseThrow();
    PortabilityTable after = load("-", rows + "2.2.2097").portability().orElseThrow();
    assertThat(before.differenceTo(after, 9).first())
        .containsExactly(
            new PortabilityTable.Porting(
                "301", "D001 from 2097-02-01T00:00", "D001 from 2097-02-02T00:00"));
  }

  @Test
  void ofRangesWithinEachOtherTheNarrowestCounts() throws Exception {
    Random random = new Random(15);
    for (int round = 0; round < 30 * EFFORT; round++) {
      List<int[]> ranges = new ArrayList<>();
      StringBuilder csv = new StringBuilder();
      for (int low = 1000, high = 1999; low < high; ) {
        low += random.nextBoolean() ? 0 : random.nextInt((high - low + 1) / 2);
        high -= 1 + random.nextInt(1 + (high - low) / 2);
        csv.insert(0, "\\030%d;030%d;D%d".formatted(low, high, 100 + ranges.size()));
        ranges.add(new int[] {low, high});
      }
      Config config = load("-", "from;to;rn" + csv);
      for (int number = 999; number <= 2000; number++) {
        String expected = "-";
        for (int i = 0; i < ranges.size(); i++) {
          expected =
              ranges.get(i)[0] <= number && number <= ranges.get(i)[1] ? "D" + (100 + i) : expected;
        }
        assertThat(lookUp(config, "30" + number, TODAY))
            .as("%d in %s", number, csv)
            .isEqualTo(expected);
      }
    }
  }
}
