package org.isupgw.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PortabilityFileTest {
  private static final int EFFORT = Integer.getInteger("effort", 1);
  private static final String YAML =
      """
      node: {pointCode: 100, networkIndicator: national, countryCode: 49}
      signalling: {name: sg1, transport: tcp, connect: "127.0.0.1:2905"}
      trunkGroups:
        - {name: exchange, pointCode: 200, profile: de-t-isup, circuits: {cics: 1-2}}
      portability: ported.csv
      """;

  @TempDir Path folder;

  private PortabilityTable load(String csv, String charset) throws IOException, ConfigException {
    Files.write(folder.resolve("ported.csv"), csv.getBytes(Charset.forName(charset)));
    return ConfigLoader.load(YAML, folder).portability().orElseThrow();
  }

  private List<ConfigError> errors(String csv) {
    return catchThrowableOfType(ConfigException.class, () -> load(csv, "UTF-8")).errors();
  }

  private static void holdsTheTwoRows(PortabilityTable table) {
    assertThat(table.routingNumber("30123456", Instant.now())).contains("D123");
    assertThat(table.routingNumber("8977712", Instant.now())).contains("D456");
    assertThat(table.toString()).startsWith("numbers and blocks: 2,");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "+4930123456,D123\n+4989777,D456",
        "number,routing number\r\n030 123-456,d123\r\n0049 (89) 777*,D 456\r\n\r\n",
        "sep=;\nRufnummer;Portierungskennung\n+49 (0)30/123456;D123\n089777;D456;seit Mai, neu\n;;",
        "Ported, May 2026\n\nid\tRN\tPrefix\n0\tD123\t4930123456\n1\tD456\t4989777\n",
        "# ours; all\r\"30,123,456\", \"D123\"\r# blocks\r89777 ,D456\r",
        "=\"030123456\"|D123\n'089777|D456\n+4989777|D456\n"
      })
  void formsThatPeopleSave(String csv) throws Exception {
    holdsTheTwoRows(load(csv, "UTF-8"));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "UTF-16LE, false",
    "windows-1252, false"
  })
  void encodings(String charset, boolean mark) throws Exception {
    String rows = "\"030\u00a0123\u2013456\";D123;Müller\r\n089777;D456\r\n";
    holdsTheTwoRows(load((mark ? "\ufeff" : "") + rows, charset));
  }

  @Test
  void longestRowWins() throws Exception {
    PortabilityTable table = load("030,D001\n0301234,D002\n03012345,D003\n", "UTF-8");
    assertThat(Stream.of("3", "309", "301234", "3012349", "30123450000000000000", "30B", "", "D30"))
        .map(number -> table.routingNumber(number, Instant.now()).orElse("-"))
        .containsExactly("-", "D001", "D002", "D002", "D003", "D001", "-", "-");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "+4389777,D456|is not in country 49",
        "089x77,D456|is not a number",
        "089777|the routing number is missing",
        "089777,DF|is not a routing number",
        "4.98977E+06,D456|saved as an amount",
        "4989777.0,D456|saved as an amount",
        "89777,D456|only one starts with the country code",
        "+49,D456|a national number of 1 to 14 digits",
        "030123456,D456|has routing number D123 on line 2",
        "\"089777,D456|a quotation mark is not closed"
      })
  void errorsNameFileAndLine(String row, String problem) {
    assertThat(errors("number,routing\n4930123456,D123\n\n" + row + "\n"))
        .singleElement()
        .asString()
        .startsWith(folder.resolve("ported.csv") + ":4: ")
        .contains(problem);
  }

  @Test
  void badFirstRowIsNotTakenForAHeader() {
    assertThat(errors("O30123456,D123\n")).singleElement().asString().contains(":1: ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "number,routing\n"})
  void failedExportIsAnError(String csv) {
    assertThat(errors(csv)).singleElement().asString().contains("there is no row of data");
  }

  @Test
  void errorsAreBounded() {
    assertThat(errors("1x,2\n".repeat(5000))).hasSize(101);
  }

  @Test
  void missingFileIsAnErrorOfItsKey() {
    assertThatThrownBy(() -> ConfigLoader.load(YAML, folder))
        .hasMessageContaining(":5: portability: there is no file");
  }

  @Test
  void manyRowsInAnyOrder() throws Exception {
    int rows = 10_000 * EFFORT;
    String csv =
        IntStream.range(0, rows)
            .map(i -> i * 7919 % rows)
            .mapToObj(i -> "030" + (100_000 + i) + ",D" + (100 + i % 900))
            .collect(Collectors.joining("\n"));
    PortabilityTable table = load(csv, "UTF-8");
    assertThat(IntStream.range(0, rows))
        .allMatch(
            i ->
                table
                    .routingNumber("30" + (100_000 + i), Instant.now())
                    .orElseThrow()
                    .equals("D" + (100 + i % 900)));
    assertThat(table.routingNumber("30" + (100_000 + rows), Instant.now())).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "etsi-v2|holding: true|services.holding: profile etsi-v2 does not have this service",
        "hu-n3|preemption: true|services.preemption: profile hu-n3 does not have this service",
        "q767|tariffInformation: {send: true}|profile q767 does not have this service",
        "de-t-isup|tariffInformation: {send: true}|send: profile de-t-isup does not have",
        "hu-n3|tariffInformation: {network: 216.9}|is not a network identification",
        "de-t-isup|carrier: D12|is not a carrier code",
        "de-t-isup|charging: {zoned: 030}|is not the start of a +E.164 number"
      })
  void serviceKeysAreChecked(String profile, String key, String error) {
    String yaml = YAML.replace("de-t-isup", profile + ", services: {" + key + "}");
    assertThatThrownBy(() -> ConfigLoader.load(yaml, folder)).hasMessageContaining(error);
  }
}
