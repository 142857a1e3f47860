package org.isupgw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code isupgw route} says of screening. */
class ScreeningCommandTest {
  private static final String YAML =
      """
      node: {pointCode: 100, countryCode: 49}
      signalling: {name: sg1, connect: "127.0.0.1:2905"}
      trunkGroups: [{name: exchange, pointCode: 200, profile: de-t-isup, circuits: {cics: 1-2}}]
      sip:
        peers:
          - {name: core, address: "udp:127.0.0.2:5060"}
          - {name: pbx, address: "udp:127.0.0.3:5060", callingNumbers: {allow: 040555, default: 0405550}}
      routes: [{from: core, to: exchange}, {from: pbx, to: exchange}]
      screening: [{from: core, file: blocked.csv}]
      in:
        triggers: [{prefix: "+49800", table: free}]
        tables: {free: [{number: "+498001", to: "+499005"}]}
      """;

  private static final String BLOCKED =
      """
      calling,prefix,bar
      +4940666,,21
      ,+49900,31
      ,+499001,allow
      withheld,+4930888,24
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          core | 030123  | 040666123          | 1 | 403 (RFC 3398: cause 21 to 403): blocked.csv line 2 bars calls from +4940666
          core | 09005   | 040555             | 1 | blocked.csv line 3 bars calls to +49900
          core | 09001   | 040555             | 0 | blocked.csv line 4 allows the call, in spite of blocked.csv line 3
          core | 030888  | withheld:+4940555  | 1 | line 5 bars calls to +4930888 whose calling number is withheld
          core | 030888  | anonymous          | 1 | blocked.csv line 5
          core | 030888  | 040555             | 0 | Routed to
          core | 030110  | 040666123          | 0 | an emergency call is not screened
          core | 08001   | 040555             | 1 | blocked.csv line 3 bars calls to +49900
          pbx  | 030123  | 040555123          | 0 | calling 40555123
          pbx  | 030123  | 089123             | 0 | who gets the default number +49405550
          pbx  | 030123  | 089123             | 0 | calling 405550
          """)
  void explains(String from, String called, String calling, int status, String words)
      throws IOException {
    Files.writeString(folder.resolve("blocked.csv"), BLOCKED);
    Path file = Files.writeString(folder.resolve("gw.yaml"), YAML);
    StringWriter out = new StringWriter();
    int exit =
        Main.commandLine()
            .setOut(new PrintWriter(out, true))
            .execute("route", file.toString(), from, called, "--calling", calling);
    assertThat(out.toString()).contains(words);
    assertThat(exit).isEqualTo(status);
  }
}
