package org.isupgw.config;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ShadowsTest extends RoutingSamples {
  private static final String DIGITS =
      IntStream.range(0, 9).mapToObj(digit -> "+493" + digit).collect(joining(", "));
  private static final String NINES =
      IntStream.range(0, 10).mapToObj(digit -> "+4939" + digit).collect(joining(", "));

  @Test
  void aBarOnACallerLosesToAnyPrefix() throws ConfigException {
    assertThat(shadows("calling: +4940666, bar: 21 / prefix: +49, to: a, name: home"))
        .containsExactly(
            "configuration:5: routes[0]: this bar is shadowed in part: from east, \"home\" at routes[1]"
                + " (line 5) is the closer match for prefix +49, and takes calls that meet both;"
                + " move the bar to screening, which comes before every route");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          category: payphone, prefix: +49, bar: 21 / prefix: +4930, to: a | bar is shadowed in part
          category: payphone, bar: 21 / calling: +4940, to: a | bar is shadowed in part
          bearer: 64k, bar: 57 / category: test, to: a | bar is shadowed in part
          prefix: +49, time: 22-6, bar: 21 / prefix: +4930, to: a | bar is shadowed in part
          calling: +4940666, bar: 21 / calling: +4940, prefix: +49, to: a | bar is shadowed in part
          calling: +4940, to: b / prefix: +49, to: a | route is shadowed in part
          time: 22-6, to: b / prefix: +49, to: a | route is shadowed in part
          to: a / time: 8-18, to: b / time: 18-8, to: west | route is shadowed: from east, all its calls for every number go to routes[2] (line 5), routes[1]
          bar: 21 / bearer: [speech, 3.1khz, 64k, 64k-preferred], to: a | bar is shadowed: from east
          routingNumber: D1, prefix: +499001, to: a / prefix: +49900, bar: 21 | route is shadowed: from east
          prefix: +493, to: a / prefix: [DIGITS, NINES], to: b | all its calls for prefix +493 go to routes[1]
          calling: +493, to: a / calling: [DIGITS, NINES], to: b | route is shadowed: from east
          """)
  void theFirstRouteIsShadowed(String routes, String expected) throws ConfigException {
    assertThat(shadows(routes)).singleElement().asString().contains("routes[0]: this", expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "to: a / prefix: +49, to: b / prefix: +4930, to: west",
        "prefix: +49900, bar: 21 / prefix: +499001, to: a / prefix: +49900, calling: +4940, to: a",
        "calling: +4940, prefix: +49, bar: 21 / prefix: +49, to: a / prefix: +36, to: a",
        "calling: +4940, bar: 21 / prefix: +49, to: a / calling: +4940, prefix: +49, bar: 21",
        "calling: +4940, bar: 21 / prefix: [110, 112], to: a / prefix: +49900, bar: 21",
        "prefix: 112, calling: +4930, to: a / prefix: 112, calling: +49301, to: b / prefix: 112, to: west",
        "prefix: +49, time: 8-18, to: a / prefix: +49, to: b / prefix: +4930, to: west",
        "routingNumber: D1, to: a / bar: 21 / prefix: +49, to: b",
        "prefix: +493, to: a / prefix: [DIGITS, +49391], to: b"
      })
  void anExceptionIsNoShadow(String routes) throws ConfigException {
    assertThat(shadows(routes)).isEmpty();
  }

  @Test
  void manyShadowsAreCounted() throws Exception {
    table(
        IntStream.range(1000, 1250)
            .mapToObj(n -> "+4940" + n)
            .collect(joining("\n", "calling\n", "")));
    assertThat(
            warnings(
                "routes: {from: east, prefix: +49, to: a}\nrouteFiles: {file: t.csv, from: east, bar: 21}"))
        .hasSize(101)
        .last()
        .asString()
        .startsWith("t.csv:102: counting this one, 150 more routes are shadowed");
  }

  /** Slashes part the routes, which are all from east. */
  private List<String> shadows(String routes) throws ConfigException {
    String list =
        routes.replace("DIGITS", DIGITS).replace("NINES", NINES).replace(" / ", "}, {from: east, ");
    return warnings("routes: [{from: east, " + list + "}]");
  }
}
