package org.isupgw.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import org.isupgw.config.RouteConfig.Match;
import org.isupgw.config.RouteConfig.Target;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RouteFileTest extends RoutingSamples {
  private static final String FILES = "routeFiles: [t.csv]";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "from,prefix,to,name\n\"east,west\",+4930,\"a,b\",Berlin",
        "Our routes\r\n\r\nName;Vorwahl;To;From;Comment\r\nBerlin;030;a b;east west;x\r\n;;;;\r\n",
        "Quelle;Rufnummer;Ziel;Bezeichnung;Ort;geändert am\neast west;030;a b;Berlin;x;1.2.2020",
        "from,prefix,to,name,comment\neast west,+4930,a b,Berlin,\"one, two, three\n4, 5\"\n",
        "from\tprefix\tto\tname\n[east, west]\t'0049 30\ta|b\tBerlin\n",
        "from,prefix,to,name,bar\neast;west,=\"+4930*\",a;b,Berlin,\n"
      })
  void aRowIsReadHoweverItIsSaved(String text) throws Exception {
    table(text);
    RouteConfig route = load(FILES).routes().get(0);
    assertThat(RoutingKeysTest.outline(route)).isEqualTo("east, west [+4930] [a, b]");
    assertThat(route.label()).isEqualTo("Berlin");
  }

  @Test
  void aRowMeansWhatTheSameKeysMeanInARoute() throws Exception {
    table(
        """
        from;prefix;calling;category;bearer;routingNumber;days;time;holiday;to;weight;cost;order;rerouteOn;priority;name;destination
        east;+4930, 040;+4989 +4969;payphone test;64k;D1;mon-fri;8-18;no;a b;3 1;0,5 -;cheapest;34 41-42;yes;n;d
        """);
    RouteConfig route =
        load("""
            routes:
              - {from: east, prefix: [+4930, +4940], calling: [+4989, +4969], category: [payphone, test], bearer: 64k,
                 routingNumber: D1, days: mon-fri, time: "08:00-18:00", holiday: false, order: cheapest, priority: true,
                 to: [{name: a, weight: 3, cost: 0.50}, {name: b, weight: 1}], rerouteOn: [34, 41, 42], name: n, destination: d}
            """)
            .routes()
            .get(0);
    RouteConfig row = load(FILES).routes().get(0);
    assertThat(row.matches()).hasSize(8);
    assertThat(row)
        .isEqualTo(
            new RouteConfig(
                row.origin(),
                "n",
                "d",
                route.from(),
                route.matches(),
                route.when(),
                route.action()));
  }

  @Test
  void aRowThatOnlyItsNameMakesACommentIsNotDroppedInSilence() throws Exception {
    table("name,from,prefix,to\n# off,east,+4989,a\n#1 Berlin,east,+4930,a\nRest,east,+49,b\n");
    Config config = load(FILES);
    assertThat(config.routes()).hasSize(1);
    assertThat(config.warnings())
        .map(ConfigError::toString)
        .filteredOn(line -> line.contains("is a comment"))
        .singleElement()
        .asString()
        .contains("t.csv:3", "#1 Berlin");
  }

  @Test
  void keysBesideTheFileAreTheDefaultsOfItsRows() throws Exception {
    table("Gasse,to,bar\n4930,,\n4940,b,\n49900,,21\n112,b,\n");
    Config config = load("routeFiles: {file: t.csv, from: east, to: a, numbers: international}");
    assertThat(config.routes())
        .map(RoutingKeysTest::outline)
        .containsExactly(
            "east [+4930] [a]", "east [+4940] [b]", "east [+49900] []", "east [112] [b]");
    assertThat(taker(config, "+49301", "2027-03-01T10:00")).isEqualTo("t.csv (line 2)");
  }

  @Test
  void aFileWithOnlyItsHeaderGetsAWarning() throws Exception {
    table("from,prefix,to");
    assertThat(warnings(FILES)).singleElement().asString().contains("the file has no routes");
  }

  @Test
  void aRowRewritesByOneRule() throws Exception {
    table("from,prefix,calling,to,rewrite.called.set\neast,112,+4930,a,+4930CC12\n");
    Rewriting.Rule rule = load(FILES).routes().get(0).action().rewrite().called().get("");
    assertThat(rule).extracting("replacement", "whole").containsExactly("+4930CC12", true);
  }

  @Test
  void rowsWithACostForTheSameCallsAreOneRoute() throws Exception {
    table("prefix;to;cost\n+49;a;0,02\n+36;a;0,1\n+49;b;0,01\n");
    List<RouteConfig> routes = load("routeFiles: {file: t.csv, from: east}").routes();
    assertThat(routes)
        .flatMap(RouteConfig::matches)
        .map(Match::prefix)
        .containsExactly("+49", "+36");
    assertThat(routes.get(0).to())
        .containsExactly(
            new Target("a", 0, Optional.of(new BigDecimal("0.02"))),
            new Target("b", 0, Optional.of(new BigDecimal("0.01"))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          from;prefix;to\\neast;4930;a | t.csv:2: column "prefix": 4930 may be +4930 or +494930
          from;prefix;to\\neast;4,93E+11;a | "4,93E+11" was saved as an amount
          from;prefix;to\\neast;040 666120-29;a | may be a range
          from;prefix;to;note\\neast;+4930;a;"\\neast;+4940;a;" | t.csv:2: a quoted cell runs on to line 3
          from;prefix;to\\neast;49,301;a | may be a list, or one number
          from;prefix;to\\neast;030 040;a | may be one prefix or several
          from;prefix;to\\neast;030-039;a | may be one prefix or several
          from;prefix;to\\neast;+49;c | there is no trunk group or peer named "c"
          from;prefix;to\\na;+49;b | a and b are both peers
          from;prefix;to\\neast;+49;a a | a is listed twice
          from;prefix;to\\n;+49;a | nothing under from
          from;prefix;to\\neast;+49; | nothing under to or bar
          from;prefx;to\\neast;+49;a | did you mean prefix?
          prefix;to\\n+49;a | no column is headed from
          east;+49;a | no header says which column is which
          from;to;bar\\neast;a;21 | either bars its calls or sends them on
          from;to;priority\\neast;a;1 | is not true or false
          from;to;weight\\neast;a b;3 | not one figure for each of 2 targets
          from;to;cost\\neast;a;1\\neast;a;2 | t.csv:3: line 2 has other figures for a
          from;to;cost;name\\neast;a;1;x\\neast;b;2;y | differs in more than its target
          from;to;rewrite.called.with\\neast;a;49 | may have dropped a plus sign or a zero
          from;prefix;to\\neast;+49;a\\neast;0049;b | t.csv:3: t.csv (line 2) has the same from and prefix
          """)
  void aRowThatCouldBeMisreadIsRefused(String text, String expected) throws Exception {
    table(text);
    assertThat(errors(FILES)).singleElement().asString().contains(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0.012 | | 0.012
          0,012 € | | 0.012
          EUR 12,50 | | 12.5
          1.234,5 | | 1234.5
          1,234.5 | | 1234.5
          1,00E-04 | | 0.0001
          1.234 | point | 1.234
          1.234 | comma | 1234
          1,234 | comma | 1.234
          """)
  void aPriceIsReadWithEitherDecimalMark(String cell, String mark, BigDecimal price)
      throws Exception {
    table("Destination;Prefix;Price\nGermany;+49;9\nBerlin;+4930;" + cell);
    RoutingConfig routing =
        load("priceFiles: {file: t.csv, target: a%s}"
                .formatted(mark == null ? "" : ", decimal: " + mark))
            .routing();
    assertThat(routing.price("a", "+49301").orElseThrow()).isEqualByComparingTo(price);
    assertThat(routing.price("a", "+49401").orElseThrow()).isEqualByComparingTo("9");
    assertThat(routing.price("a", "+361")).isEmpty();
    assertThat(routing.price("b", "+49301")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"prefix,target,cost\n+49,a,2\n+49,b,3\n+36,b,4", "prefix,a,b\n+49,2,3\n+36,,4"})
  void oneListMayHoldSeveralTargets(String text) throws Exception {
    table(text);
    RoutingConfig routing = load("priceFiles: t.csv").routing();
    assertThat(routing.prices("a")).containsOnlyKeys("+49").containsValue(new BigDecimal(2));
    assertThat(routing.prices("b")).hasSize(2).containsEntry("+36", new BigDecimal(4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          prefix;target;cost\\n+49;a;1.234 | 1.234 may be 1.234 with three decimals or 1234; write decimal: point
          prefix;target;cost\\n+49;a;-1 | is not a cost
          prefix;target;cost\\n+49;a;1.2.3 | is not a cost
          prefix;target;cost\\n+49;a; | the row has no cost
          prefix,target,cost\\n+49,a,0,012 | has no heading
          prefix;target;cost\\n49;a;1 | may be +49 or +4949
          prefix;target;cost\\n+49;a;1 €\\n+49;b;$1 | in USD, and an earlier one in EUR
          prefix;target;cost\\n+49;a;1\\n+49;a;2 | an earlier row gives a the price 1 for +49
          prefix;target;cost;gültig ab\\n+49;a;1;1.1.2099 | may limit a price
          country code;prefix;target;cost\\n49;30;a;1 | may be a part of the prefix
          prefix;cost\\n+49;1 | nothing says whose prices these are
          """)
  void aPriceThatCouldBeMisreadIsRefused(String text, String expected) throws Exception {
    table(text);
    assertThat(errors("priceFiles: t.csv")).singleElement().asString().contains(expected);
  }
}
