package org.isupgw.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RouteCommandTest {
  private static final String ROUTES =
      """
      node: {pointCode: 100, countryCode: 49}
      signalling: {name: sg1, connect: "127.0.0.1:2905"}
      trunkGroups:
        - {name: exchange, pointCode: 200, profile: de-t-isup, circuits: {cics: 1-2}}
      sip:
        peers:
          - {name: a, address: "udp:127.0.0.2:5060", rewrite: {out: {called: {prefix: +49, with: 0}}}}
          - {name: b, address: "udp:127.0.0.3:5060", causes: {toSip: {3: 503}}}
      routes:
        - {from: exchange, prefix: +49, to: [{name: a, weight: 2}, {name: b, weight: 1}], rerouteOn: [41, 34]}
        - {from: exchange, prefix: +49, calling: +4940, category: payphone, bearer: 64k, bar: 57}
        - {from: b, prefix: +49, to: exchange}
      in:
        scps: [{name: scp1, pointCode: 300, ssn: 241}]
        triggers:
          - {prefix: "+800", serviceKey: 10, scp: scp1}
          - {prefix: "+49800", serviceKey: 11, scp: scp1, default: continue, from: [b]}
          - {prefix: "+49801", table: freephone}
          - {prefix: "+49802", scp: scp1, assist: true}
        tables:
          freephone:
            - {prefix: "+498011", to: ["+361", "+4930"]}
            - {prefix: "+498012", to: ["+361", "+4930"], tryNextOn: [busy]}
      """;

  @TempDir Path folder;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  private int route(String arguments) throws IOException {
    Path file = Files.writeString(folder.resolve("gw.yaml"), ROUTES);
    List<String> all = new ArrayList<>(List.of("route", file.toString()));
    all.addAll(List.of(arguments.split(" ")));
    return Main.commandLine()
        .setOut(new PrintWriter(out, true))
        .setErr(new PrintWriter(err, true))
        .execute(all.toArray(String[]::new));
  }

  @Test
  void explainsARoutedCall() throws IOException {
    assertThat(route("exchange (030)123-456 --calling 040555")).isZero();
    assertThat(out.toString())
        .isEqualToNormalizingNewlines(
            """
            A call from exchange to +4930123456 (calling number +4940555; ordinary subscriber; speech)
              routes[0] (line 10) is the closest match, for prefix +49
              sip.peers[0].rewrite.out.called (line 7) turns the called number +4930123456 into 030123456
            Routed to:
              peer a, by lot with weight 2: called 030123456, calling +4940555
              peer b, by lot with weight 1: called +4930123456, calling +4940555
            The next is tried after cause 34, 41.
            """);
  }

  @Test
  void explainsEachNumberOfATable() throws IOException {
    assertThat(route("b +49801177")).isZero();
    assertThat(out.toString())
        .isEqualToNormalizingNewlines(
            """
            A call from b to +49801177 (calling number none; ordinary subscriber; 3.1 kHz audio)
              +49801177 meets the trigger in.triggers[2] (line 18), for prefix +49801
              table freephone has the row for +498011
            Translated to +36177:
              Refused with cause 3 (no route to destination) and status 503 (causes of b: cause 3 to 503): no route from b matches +36177
            Translated to +493077:
                routes[2] (line 12) is the closest match, for prefix +49
              Routed to:
                trunk group exchange: called 3077 (national number)
            The next number is tried on busy, no-answer, failure.
            """);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          b tel:+49-30-1 | 0 | trunk group exchange: called 301 (national number)
          exchange +49301 --calling +49401 --category payphone | 0 | routes[0]
          exchange +49301 --calling +49401 --category payphone --bearer 64k | 1 | Refused with cause 57
          b +361 | 1 | status 503 (causes of b: cause 3 to 503): no route from b matches +361
          b +4930123456789012345678901 | 1 | has 23 digits, and exchange takes 22
          b +8001 | 0 | SCP scp1 is asked what to do, by InitialDP with service key 10 at detection point 3
          exchange +8001 | 0 | Refused with cause 31 (normal, unspecified): the trigger's default
          b 08001 | 0 | trunk group exchange: called 8001 (national number)
          b +498021 | 0 | by AssistRequestInstructions
          b +498019 | 1 | table freephone has no row for +498019
          b +4980127 | 1 | The next number is tried on busy.
          b alice | 1 | status 484
          c +49301 | 2 | use one of a, b, exchange
          b +49301 --category vip | 2 | is not a category
          b +49301 --bearer video | 2 | is not a bearer
          b +49301 --calling bob | 2 | is not a number
          b | 2 | Missing required parameter
          """)
  void theExitStatusSaysWhetherItIsRouted(String arguments, int status, String words)
      throws IOException {
    assertThat(route(arguments)).isEqualTo(status);
    assertThat((status == 2 ? err : out).toString()).contains(words);
  }
}
