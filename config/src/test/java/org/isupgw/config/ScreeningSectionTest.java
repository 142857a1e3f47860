package org.isupgw.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScreeningSectionTest {
  private static final String BASE =
      Samples.BARE
          + """
          sip: {peers: [{name: core, address: "udp:127.0.0.2:5080"}]}
          routes:
            - {from: core, prefix: "+49", to: exchange}
            - {from: core, prefix: "+499001", to: exchange}
            - {from: core, prefix: 112, to: exchange}
            - {from: exchange, calling: "+4940666", to: core}
          """;

  @TempDir Path folder;

  /** A tilde in the file stands for the end of a line. */
  private Config load(String entries, String csv) throws IOException, ConfigException {
    Files.writeString(folder.resolve("list.csv"), csv.replace('~', '\n'));
    return ConfigLoader.load(BASE + "screening: [" + entries + "]\n", folder);
  }

  private static String rows(List<ScreeningConfig.ScreeningList> lists) {
    return lists.stream()
        .flatMap(list -> list.table().rows())
        .map(row -> row.conditions() + ": " + row.action())
        .collect(Collectors.joining("; "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          list.csv | calling,prefix,bar~+4940666,,21~,0900,31 | calling +4940666: bar 21; prefix +49900: bar 31
          list.csv | Anrufer;Name;Bemerkung~040 666-0;X;rings at night | calling +49406660: bar 21
          list.csv | prefix;bar~0900*;~09001;allow~00900;yes | prefix +49900: bar 21; prefix +499001: allow; prefix +900: bar 21
          list.csv | prefix,allow~+49900,~+499001,x | prefix +49900: bar 21; prefix +499001: allow
          list.csv | calling,match~+49401,whole~+49402,~anonymous, | calling +49401 (whole): bar 21; calling +49402: bar 21; calling anonymous: bar 21
          list.csv | calling~+49401~0401~0049401 | calling +49401: bar 21
          list.csv | calling,prefix,bar~ | ''
          list.csv | prefix~118~* | every call: bar 21; prefix 118: bar 21
          {file: list.csv, bar: 31, match: whole} | prefix~+49401~+49402* | prefix +49401 (whole): bar 31; prefix +49402: bar 31
          {file: list.csv, columns: {calling: 1}} | anonymous~+49401 | calling +49401: bar 21; calling anonymous: bar 21
          {file: list.csv, columns: {prefix: Nummer}, numbers: national} | Nummer~4921123 | prefix +494921123: bar 21
          {file: list.csv, prefix: "+49900", allow: true} | calling~+49401 | calling +49401, prefix +49900: allow
          {calling: [040666, none], prefix: 1033} | '' | calling +4940666, prefix 1033: bar 21; calling none, prefix 1033: bar 21
          """)
  void rowsAreRead(String entries, String csv, String expected) throws Exception {
    assertThat(rows(load(entries, csv).screening().lists())).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          list.csv | +49401~+49402 | list.csv:1: no header says whether these are calling or called numbers; head the column calling or prefix, or write columns: {calling: 1}
          list.csv | Rufnummer~+49401 | no header says whether
          list.csv | calling~4940666 | list.csv:2: column "calling": 4940666 may be +4940666 or +494940666
          list.csv | calling~4.94067E+11 | was saved as an amount
          list.csv | calling,bar~,21 | list.csv:2: this row has no number
          list.csv | prefix~0 | is only a dialling prefix
          list.csv | prefix~+4912345678901234 | 15 digits
          list.csv | prefix,bar~+49900,403 | "403" is not a Q.850 cause
          list.csv | prefix,bar~+49900,no | from 1 to 127, or allow
          list.csv | prefix,bar~+49900,21~0900,allow | list.csv:3: prefix +49900 has allow here, and bar 21 in line 2
          list.csv | prefix,until~+49900,2030-01-01 | column "until" is not known
          list.csv | from,prefix~+4940666,+49900 | head a column of numbers calling
          list.csv | '' | there is no row of data
          {file: list.csv, calling: "+49"} | calling~+49401 | both give the same one
          {from: core} | '' | this entry names no calls
          {calling: , bar: 21} | '' | screening[0].calling: nothing follows it
          {from: cor, prefix: "+49900"} | '' | there is no trunk group or peer named "cor"
          {prefix: "+49900", bar: 21, allow: true} | '' | bar and allow contradict each other
          {prefix: "+49900"}, {prefix: "0900", bar: 31} | '' | has bar 31 here, and bar 21 in screening[0]
          """)
  void whatIsUnclearIsRefused(String entries, String csv, String error) {
    assertThatThrownBy(() -> load(entries, csv)).hasMessageContaining(error);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          list.csv | prefix~+49137~112 | list.csv:3: 112 is an emergency number
          {prefix: "+49110"} | '' | +49110 is an emergency number
          {calling: 4940777} | '' | without a plus sign 4940777 matches only
          {calling: "+49040777"} | '' | has the national prefix after the country code
          {prefix: "+49137"}, {calling: "+49401", allow: true} | '' | screening[1]: this allows calling +49401, but lies within no screening bar
          list.csv, {prefix: "+49137", allow: true} | prefix~+49137 | list.csv:2: this bars no call, since screening[1]
          {prefix: "+49900"} | '' | screening shadows routes[1]
          {prefix: "+49900"}, {prefix: "+499002", allow: true} | '' | screening shadows routes[1]
          {calling: "+494066"} | '' | screening shadows routes[3]
          """)
  void whatHasNoEffectGetsAWarning(String entries, String csv, String warning) throws Exception {
    assertThat(load(entries, csv).warnings()).singleElement().asString().contains(warning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {prefix: "+49900"}, {prefix: "+4990012", allow: true}
          {prefix: "+49900"}, {from: core, prefix: "+49900", allow: true}
          {from: exchange, prefix: "+49900"}
          {prefix: "+499001", match: whole}
          {from: core, bar: 21}, {calling: "+4930", allow: true}
          """)
  void aRouteThatSomeCallsReachGetsNone(String entries) throws Exception {
    assertThat(load(entries, "").warnings()).isEmpty();
  }

  @Test
  void warningsAreBounded() throws Exception {
    String csv = IntStream.range(100, 600).mapToObj(n -> "~+490" + n).collect(Collectors.joining());
    assertThat(load("list.csv", "calling" + csv).warnings())
        .hasSize(21)
        .last()
        .asString()
        .contains("480 more");
  }

  @Test
  void aRowCanNameItsSources() throws Exception {
    assertThat(load("list.csv", "from,prefix~core,+49137~,+49138").screening().lists())
        .map(ScreeningConfig.ScreeningList::from)
        .containsExactly(Set.of("core"), Set.of("core", "exchange"));
  }

  @Test
  void aLookUpFindsWhatAScanWould() throws Exception {
    Random random = new Random(1);
    Set<String> all = new TreeSet<>();
    IntStream.range(0, 400).forEach(i -> all.add(number(random) + "," + number(random)));
    List<String> shuffled = new ArrayList<>(all);
    Collections.shuffle(shuffled, random);
    ScreeningTable table =
        load("list.csv", "prefix,calling~" + String.join("~", shuffled))
            .screening()
            .lists()
            .get(0)
            .table();
    for (int i = 0; i < 300; i++) {
      String called = number(random);
      String calling = number(random) + number(random).substring(1);
      List<String> found = new ArrayList<>();
      table.find(
          NumberPattern.of(called),
          NumberPattern.ofCaller(calling, false),
          row -> found.add(shuffled.get(row.line() - 2)));
      assertThat(found)
          .containsExactlyInAnyOrderElementsOf(
              all.stream()
                  .map(row -> row.split(",", -1))
                  .filter(row -> called.startsWith(row[0]) && calling.startsWith(row[1]))
                  .map(row -> String.join(",", row))
                  .toList());
      assertThat(table.dependsOnMore(called))
          .isEqualTo(
              all.stream().anyMatch(r -> r.startsWith(called) && !r.startsWith(called + ",")));
    }
  }

  private static String number(Random random) {
    int length = random.nextInt(10) == 0 ? 14 : random.nextInt(4);
    return IntStream.range(0, length)
        .mapToObj(i -> random.nextBoolean() ? "0" : "9")
        .collect(Collectors.joining("", "+3", ""));
  }

  private ScreeningConfig.CallingNumbers callingNumbers(String keys) throws Exception {
    Files.writeString(folder.resolve("own.csv"), "030 1234\n+49301235\n");
    String yaml = BASE.replace("{name: core,", "{name: core, callingNumbers: " + keys + ",");
    return ConfigLoader.load(yaml, folder).screening().callingNumbers().get("core");
  }

  @Test
  void callingNumbersComeFromTheEntryAndItsFile() throws Exception {
    var own = callingNumbers("{allow: ['+4940', none], file: own.csv, default: '030 1234-0'}");
    assertThat(rows(own.lists()).replace(": allow", ""))
        .isEqualTo("calling +4940; calling none; calling +49301234; calling +49301235");
    assertThat(own.defaultNumber()).contains("+493012340");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          [] | this would refuse every call
          {default: "+49301230", bar: 21} | with a default no call is refused
          {default: 49301230} | is not a whole public number
          [4930123] | has neither a plus sign nor a dialling prefix
          [anonymous] | write none for a call without a number
          """)
  void badCallingNumbersAreRefused(String keys, String error) {
    assertThatThrownBy(() -> callingNumbers(keys)).hasMessageContaining(error);
  }
}
