package org.isupgw.config;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.isupgw.config.Samples.BARE;
import static org.isupgw.config.Samples.BASE;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.CALLED_IN_NUMBER;
import static org.isupgw.isup.Parameters.SCF_ID;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.isupgw.config.InConfig.ConnectedNumber;
import org.isupgw.config.InConfig.GlobalTitle;
import org.isupgw.config.InConfig.Interactions;
import org.isupgw.config.InConfig.Outcome;
import org.isupgw.config.InConfig.Row;
import org.isupgw.config.InConfig.Scp;
import org.isupgw.config.InConfig.Table;
import org.isupgw.config.InConfig.Tone;
import org.isupgw.config.InConfig.Trigger;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.PointCode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

class InSectionTest {
  private static final NetworkConfig HOME =
      new NetworkConfig("default", new PointCode(100), NodeConfig.NetworkIndicator.NATIONAL);

  @Test
  void twoLinesAreEnough() throws ConfigException {
    Config config = load(BARE, "{SCP, triggers: {ASK}}");
    InConfig in = config.in().orElseThrow();

    Scp scp =
        new Scp(
            "scp1",
            HOME,
            new PointCode(300),
            241,
            Optional.empty(),
            true,
            List.of(),
            Optional.empty());
    assertThat(in.scps()).containsExactly(scp);
    assertThat(in.ssn()).isEqualTo(241);
    assertThat(in.trigger("exchange", "+498001234"))
        .contains(
            new Trigger(
                "in.triggers (line 5)",
                "+49800",
                10,
                Optional.of(scp),
                Optional.empty(),
                Set.of(),
                3,
                OptionalInt.empty(),
                false,
                Duration.ofSeconds(10),
                Optional.of(CauseValue.NORMAL_UNSPECIFIED),
                Interactions.DEFAULT));
    assertThat(points(in, 1, 16, 17, 19, 21, 34)).containsExactly(4, 0, 5, 6, 0, 4);
    assertThat(in.announcement(7)).isEqualTo("7");
    assertThat(in.tone(2)).contains(Tone.BUSY);
    assertThat(config.warnings()).isEmpty();
    assertThat(ConfigLoader.load(BARE, BASE).in()).isEmpty();
  }

  @Test
  void everyKeyIsRead() throws ConfigException {
    InConfig in =
        in(
            """
            {ssn: 12, globalTitle: "+4917200009", resources: builtin,
             scps: {name: a, pointCode: 300, ssn: 146, applicationContext: 0.4.0.1, routesOf: exchange,
               globalTitle: {digits: 4917200001, translationType: 9}},
             triggers: {prefix: 118, scp: a, assist: true, from: exchange, detectionPoint: 12,
               digits: 5, guard: 2s, default: continue,
               interactions: {diversion: not-allowed, offering: allowed, suspend: T6,
                 conferenceAtDestination: reject, conferenceAtOrigin: reject, bothway: not-required,
                 connectedNumber: restrict, transferNotification: suppress,
                 diversionNotification: suppress}},
             detectionPoints: {5: [21, 34], 6: []}, announcements: {7: pin}, tones: {2: congestion}}
            """);

    Optional<GlobalTitle> title = Optional.of(new GlobalTitle("4917200001", 9));
    Scp scp =
        new Scp(
            "a",
            HOME,
            new PointCode(300),
            146,
            title,
            true,
            List.of(0, 4, 0, 1),
            Optional.of("exchange"));
    Interactions opposite =
        new Interactions(
            false,
            true,
            false,
            false,
            Optional.empty(),
            false,
            ConnectedNumber.RESTRICT,
            false,
            false);
    assertThat(in.triggers().all())
        .containsExactly(
            new Trigger(
                "in.triggers (line 8)",
                "118",
                0,
                Optional.of(scp),
                Optional.empty(),
                Set.of("exchange"),
                12,
                OptionalInt.of(5),
                true,
                Duration.ofSeconds(2),
                Optional.empty(),
                opposite));
    assertThat(in.ssn()).isEqualTo(12);
    assertThat(in.globalTitle()).contains(new GlobalTitle("4917200009", 0));
    assertThat(in.resources()).contains("builtin");
    assertThat(points(in, 1, 17, 19, 21, 34)).containsExactly(4, 0, 0, 5, 5);
    assertThat(in.announcement(7)).isEqualTo("pin");
    assertThat(List.of(in.tone(1), in.tone(2), in.tone(5)))
        .containsExactly(Optional.of(Tone.RINGING), Optional.of(Tone.CONGESTION), Optional.empty());
  }

  @ParameterizedTest
  @CsvSource({
    "core,     +4980012,  1, false",
    "exchange, +4980012,  3, false",
    "exchange, +49800991, 2, false",
    "core,     +498009,   1, true",
    "exchange, +4990,     4, true",
    "core,     +4990,     0, true",
    "core,     +499001,   1, false",
    "exchange, 112,       4, false"
  })
  void longestPrefixWinsAndThenTheNamedSource(String from, String called, int key, boolean later)
      throws ConfigException {
    InConfig in =
        in(
            """
            {SCP, triggers: [
              {prefix: ["+49800", "+49900"], serviceKey: 1, scp: scp1},
              {prefix: "+4980099", serviceKey: 2, scp: scp1},
              {prefix: "+49800", serviceKey: 3, scp: scp1, from: exchange},
              {prefix: "+", serviceKey: 4, scp: scp1, from: exchange}]}
            """);

    assertThat(in.trigger(from, called).map(Trigger::serviceKey).orElse(0)).isEqualTo(key);
    assertThat(in.mayTriggerLater(from, called)).isEqualTo(later);
  }

  @Test
  void tableNeedsNoScpAndPrefersTheWholeNumber() throws ConfigException {
    InConfig in =
        in(
            """
            {LOCAL, tables: {t: [
              {number: 11812, to: ["+4930111", "+4930222"], noAnswer: 20s, tryNextOn: no-answer},
              {prefix: 118, to: "+4940"}, {prefix: 11812, to: "+4950"}]}}
            """);
    Table table = in.trigger("exchange", "11812").orElseThrow().table().orElseThrow();

    assertThat(in.scps()).isEmpty();
    assertThat(table.row("11812"))
        .contains(
            new Row(
                "11812",
                false,
                List.of("+4930111", "+4930222"),
                Optional.of(Duration.ofSeconds(20)),
                Set.of(Outcome.NO_ANSWER)));
    assertThat(table.row("118123").orElseThrow().destinations("118123")).containsExactly("+49503");
    assertThat(table.row("11899").orElseThrow().destinations("11899")).containsExactly("+494099");
    assertThat(table.row("11899").orElseThrow().tryNextOn()).containsOnly(Outcome.values());
    assertThat(table.row("11")).isEmpty();
  }

  @ParameterizedTest
  @CsvFileSource(resources = "/in-mistakes.txt", delimiter = '|', quoteCharacter = '`')
  void oneMistakeGivesOneError(String in, String error) {
    assertThatThrownBy(() -> in(in))
        .hasMessageStartingWith("configuration:5: " + error)
        .hasMessageNotContaining("\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {SCP} | in.scps: no trigger asks scp1
          {SCP, triggers: {ASK}, tables: {t: {number: 1, to: 2}}} | no trigger uses this table
          {SCP, triggers: {ASK}, announcements: {1: pin}} | builtin has no announcement pin
          {LOCAL, tables: {t: [{prefix: 11, to: 2}, {number: 11, to: 2}]}} | t[1]: no trigger of
          {LOCAL, tables: {t: {number: 118, to: [1, 2], noAnswer: 2m}}} | after 120s, before 120s
          {LOCAL, tables: {t: {number: 118, to: [1, 2, 3], noAnswer: 70s}}} | before 140s
          {LOCAL, tables: {t: {number: 118, to: 1, noAnswer: 9s, tryNextOn: busy}}} | not have no-
          """)
  void whatCannotBeMeantIsWarnedOf(String in, String warning) throws ConfigException {
    assertThat(load(BARE, in).warnings()).singleElement().asString().contains(warning);
  }

  @Test
  void someLinkMustReachTheScp() throws ConfigException {
    String narrow = BARE.replace("2905}", "2905, destinations: [200]}");

    assertThatThrownBy(() -> load(narrow, "{SCP}"))
        .hasMessageStartingWith(
            "configuration:5: in.scps.pointCode: no link reaches the SCP with point code 300");
    assertThatThrownBy(() -> load(narrow.replace("[200]", "[200, 301]"), "{SCP}"))
        .hasMessageContaining("no trunk group or SCP has point code 301");
    assertThat(
            load(narrow.replace("[200]", "[200, 300]"), "{SCP}").signalling().get(0).destinations())
        .containsExactly(new PointCode(200), new PointCode(300));
  }

  @Test
  void triggersAreBounded() {
    String prefixes =
        IntStream.rangeClosed(10_000, 20_000).mapToObj(n -> "" + n).collect(joining(","));

    assertThatThrownBy(
            () -> in("{SCP, triggers: {scp: scp1, serviceKey: 1, prefix: [" + prefixes + "]}}"))
        .hasMessageContaining("more than 10000 pairs");
  }

  @Test
  void theSectionGivesProfilesTheInParametersUnlessTheyAreTurnedOff() throws ConfigException {
    String etsi = BARE.replace("200,", "200, profile: etsi-v2,");
    String own =
        etsi.replace("etsi-v2", "mine")
            + "profiles: {name: mine, base: etsi-v2, parameters: {scfId: off}}\n";

    assertThat(carried(ConfigLoader.load(etsi, BASE))).isEmpty();
    assertThat(carried(load(etsi, "{SCP}"))).containsExactly(CALLED_IN_NUMBER, SCF_ID);
    assertThat(carried(load(own, "{SCP}"))).containsExactly(CALLED_IN_NUMBER);
    assertThat(carried(load(etsi.replace("200,", "200, inParameters: off,"), "{SCP}"))).isEmpty();
  }

  private static List<Parameter<?>> carried(Config config) {
    return Stream.<Parameter<?>>of(CALLED_IN_NUMBER, SCF_ID)
        .filter(parameter -> config.trunkGroups().get(0).profile().carries(IAM, parameter))
        .toList();
  }

  private static List<Integer> points(InConfig in, int... causes) {
    return IntStream.of(causes)
        .mapToObj(cause -> in.detectionPoint(new CauseValue(cause)).orElse(0))
        .toList();
  }

  private static InConfig in(String in) throws ConfigException {
    return load(BARE, in).in().orElseThrow();
  }

  private static Config load(String rest, String in) throws ConfigException {
    String section =
        in.replace("SCP", "scps: {name: scp1, pointCode: 300}")
            .replace("ASK", "prefix: \"+49800\", serviceKey: 10, scp: scp1")
            .replace("LOCAL", "triggers: {prefix: 118, table: t}");
    return ConfigLoader.load(rest + "in: " + section, BASE);
  }
}
