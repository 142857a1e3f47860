package org.isupgw.config;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoutingKeysTest {
  private static final String PEERS =
      """
      sip:
        peers:
          - {name: a, address: "udp:127.0.0.2:5060", %s}
          - {name: b, address: "udp:127.0.0.3:5060"}
      routes: [%s]
      """;

  @TempDir Path folder;

  static String outline(RouteConfig route) {
    return String.join(", ", route.from())
        + " "
        + route.matches().stream().map(RouteConfig.Match::prefix).toList()
        + " "
        + route.to().stream().map(RouteConfig.Target::name).toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {from: a, to: b} | a and b are both peers
          {from: a} | routes[0].to: missing
          {from: a, to: exchange, bar: 21} | either bars its calls or sends them on
          {from: a, bar: 21, priority: true} | a barred call has no use for priority
          {from: a, bar: 0} | is not a Q.850 cause; write one number from 1 to 127
          {from: a, to: exchange, prefix: []} | an empty list matches no call
          {from: a, to: exchange, calling: 030} | is not the start of a +E.164 number
          {from: a, to: exchange, category: vip} | or a code from 0 to 255
          {from: a, to: exchange, bearer: video} | use one of 3.1khz, 64k, 64k-preferred, speech
          {from: a, to: exchange, routingNumber: +49} | is not a routing number
          {from: a, to: exchange, rerouteOn: 503} | from 1 to 127
          {from: a, to: {name: exchange, weight: 0}} | from 1 to 10000
          {from: a, to: {weight: 1}} | routes[0].to.name: missing
          {from: a, prefix: [110, 112], to: exchange}, {from: a, prefix: 112, bar: 21} | no condition tells them apart
          {from: a, to: exchange, rewrite: {called: {prefix: +49}}} | needs either with or set
          {from: a, to: exchange, rewrite: {called: {set: x}}} | is not a number
          {from: a, to: exchange, rewrite: {called: [{with: 1}, {with: 2}]}} | has the same prefix
          """)
  void aWrongRouteIsOneError(String routes, String expected) {
    assertThat(errors("trusted: true", routes))
        .singleElement()
        .asString()
        .contains(":9: ", expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          causes: {toSip: {486: 17}} | causes.toSip.486: "486" is not a Q.850 cause
          causes: {toSip: {17: 302}} | from 400 to 699
          causes: {toIsup: {200: 16}} | from 300 to 699
          causes: {toSip: {17: 486, 017: 600}} | given twice
          causes: {toSip: {17:486}} | with a space after the colon
          causes: {file: none.csv} | there is no file
          portabilityLookup: true | add portability: FILE
          redirections: 11 | from 0 to 10
          rewrite: {called: {with: 1}} | rewrite.called: unknown key
          """)
  void aWrongKeyOfAPeerIsOneError(String keys, String expected) {
    assertThat(errors(keys, "")).singleElement().asString().contains(":7: ", expected);
  }

  @Test
  void aForgottenPlusSignGetsAWarning() throws ConfigException {
    assertThat(load("trusted: true", "{from: a, prefix: [112, 4930], to: exchange}").warnings())
        .singleElement()
        .asString()
        .contains("write +4930");
  }

  @Test
  void theExampleTableLoads() throws Exception {
    CauseRows rows = causes(Path.of("examples/causes.csv"));
    assertThat(rows.toSip()).isEqualTo(Map.of(17, 486, 34, 503, 3, 500, 18, 480, 22, 410));
    assertThat(rows.toIsup())
        .isEqualTo(Map.of(486, 17, 503, 34, 480, 20, 488, 88, CauseRows.OTHER, 127));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "to-sip,34,480\nto-isup,41,500",
        "Our table\r\n\r\nSIP status;Q.850 cause;Direction\r\n480;34;ISUP->SIP\r\n;;\r\n500;41;SIP → ISUP\r\n",
        "direction\tcause\tstatus\nTo SIP\t34 (no circuit)\t480 Temporarily Unavailable\nto_isup\t41.0\t500.0\n",
        "\"to-sip\",\"34\",\"480\"\nto-sip,34,480\n# a remark\n to-isup , 041 , 500 ,more\n"
      })
  void aTableIsReadAsPeopleSaveIt(String text) throws Exception {
    for (byte[] octets : List.of(text.getBytes(UTF_8), text.getBytes(UTF_16))) {
      CauseRows rows = causes(Files.write(folder.resolve("t.csv"), octets));
      assertThat(rows).isEqualTo(new CauseRows("t.csv", Map.of(34, 480), Map.of(500, 41)));
    }
  }

  @Test
  void eachWrongRowIsNamedWithItsLineAndMend() throws IOException {
    Files.writeString(
        folder.resolve("t.csv"),
        """
        direction,cause,status
        both,17,486
        to-sip,17,600
        to-sip,486,17
        17,486
        to-isup,17 or 21,600
        to-sip,18
        """);
    assertThat(errors("causes: {file: t.csv}", ""))
        .map(error -> error.substring(error.indexOf("t.csv")))
        .containsExactly(
            "t.csv:3: cause 17 is mapped to 486 on line 2; keep one of the two rows for this direction",
            "t.csv:4: \"486\" is not a Q.850 cause; write one number from 1 to 127",
            "t.csv:5: \"17\" is not a direction; write to-sip, to-isup or both, then the cause, then the status",
            "t.csv:6: \"17 or 21\" is not a Q.850 cause; write one number from 1 to 127",
            "t.csv:7: \"\" is not a SIP failure status; write one number from 400 to 699");
  }

  @Test
  void aTableWithoutRowsIsAnError() throws IOException {
    Files.writeString(folder.resolve("t.csv"), "direction,cause,status\n");
    assertThat(errors("causes: {file: t.csv}", ""))
        .singleElement()
        .asString()
        .contains("no row of data");
  }

  @Test
  void whatMayBeMeantOtherwiseIsSaid() throws Exception {
    Path file = folder.resolve("t.csv");
    Files.writeString(
        file, "ISUP cause;SIP cause;direction;location\n17;486;both;user\n#34;480;both\n");
    assertThat(load("causes: {file: t.csv}", "").warnings())
        .map(warning -> warning.line() + ": " + warning.problem())
        .containsExactlyInAnyOrder(
            "2: column \"location\" is not known, and its \"user\" is passed over",
            "3: this row is a comment, though \"#34\" may be its first cell");

    Files.writeString(file, "direction,cause,old status,new status\nto-sip,34,503,480\n");
    assertThat(errors("causes: {file: t.csv}", ""))
        .singleElement()
        .asString()
        .contains("could be the status");
    assertThat(
            load("causes: {file: t.csv, columns: {status: new status}}", "")
                .neighbours()
                .toString())
        .contains("34=480");
  }

  private static CauseRows causes(Path file) throws Exception {
    return CauseFile.read(TableSource.of(InputFile.read(file)), warnings -> {});
  }

  private Config load(String keys, String routes) throws ConfigException {
    return ConfigLoader.load(Samples.BARE + PEERS.formatted(keys, routes), folder);
  }

  private List<String> errors(String keys, String routes) {
    ConfigException refused = catchThrowableOfType(ConfigException.class, () -> load(keys, routes));
    return refused.errors().stream().map(ConfigError::toString).toList();
  }
}
