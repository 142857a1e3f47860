package org.isupgw.config;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.isupgw.config.Samples.BARE;
import static org.isupgw.config.Samples.BASE;
import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.CFN;
import static org.isupgw.isup.MessageType.CQM;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.INF;
import static org.isupgw.isup.MessageType.INR;
import static org.isupgw.isup.MessageType.LOP;
import static org.isupgw.isup.Parameters.HOP_COUNTER;
import static org.isupgw.isup.Parameters.USER_TO_USER;
import static org.isupgw.isup.profile.IsupTimer.T7;
import static org.isupgw.isup.profile.IsupTimer.T9;

import java.util.List;
import java.util.stream.Stream;
import org.isupgw.isup.profile.CallOptions;
import org.isupgw.isup.profile.Profile;
import org.isupgw.isup.profile.Profiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProfilesSectionTest {
  private static Profile load(String profiles) throws ConfigException {
    String text =
        BARE.replace("pointCode: 200", "pointCode: 200, profile: mine, timers: {t9: 60s}");
    return ConfigLoader.load(text + profiles, BASE).trunkGroups().get(0).profile();
  }

  @Test
  void profileIsADeltaOnAnEarlierOne() throws Exception {
    Profile mine =
        load(
            """
            profiles:
              - name: parent
                base: etsi-v2
                timers: {t7: 20s, t9: 100s}
                messages: {INR: on, inf: on, CFN: off}
              - name: mine
                base: parent
                parameters: {hopCounter: on, userToUser: off}
                maxDigits: 18
            """);

    assertThat(mine.name()).isEqualTo("mine");
    assertThat(List.of(mine.timer(T7), mine.timer(T9)))
        .containsExactly(ofSeconds(20), ofSeconds(60));
    assertThat(Stream.of(INR, INF, CFN, LOP, CQM).filter(mine::allows))
        .containsExactly(INR, INF, LOP);
    assertThat(Stream.of(IAM, ACM).filter(type -> mine.carries(type, HOP_COUNTER)))
        .containsExactly(IAM);
    assertThat(mine.get(CallOptions.HOP_COUNTER)).isTrue();
    assertThat(mine.carries(IAM, USER_TO_USER)).isFalse();
    assertThat(mine.maxDigits()).isEqualTo(18);
    assertThat(Profiles.named("etsi-v2").orElseThrow().carries(IAM, USER_TO_USER)).isTrue();
  }

  @Test
  void unavailableAlarmIsInPerCent() throws ConfigException {
    String half = BARE.replace("pointCode: 200", "pointCode: 200, unavailableAlarm: 50");

    Profile profile = ConfigLoader.load(half, BASE).trunkGroups().get(0).profile();
    assertThat(profile.get(CallOptions.UNAVAILABLE_ALARM)).isEqualTo(50);
    assertThatThrownBy(() -> ConfigLoader.load(half.replace("Alarm: 50", "Alarm: 101"), BASE))
        .hasMessageStartingWith("configuration:4: trunkGroups[0].unavailableAlarm: ");
  }

  @Test
  void ownCircuitIsNotCheckedInTIsup() {
    String text =
        BARE.replace("pointCode: 200", "pointCode: 200, profile: de-t-isup, continuityCheck: on");

    assertThatThrownBy(() -> ConfigLoader.load(text, BASE))
        .hasMessageStartingWith("configuration:4: trunkGroups[0].continuityCheck: ")
        .hasMessageContaining("continuity check of a call's own circuit");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {name: mine} | profiles[0].base: missing; add it, as in base: etsi-v2
          {name: mine, base: ansi} | profiles[0].base: "ansi" is not known; use one of itu, etsi-v2
          {name: mine, base: mine} | profiles[0].base: "mine" is not known
          {name: mine, base: itu}, {name: Q767, base: itu} | profiles[1].name: there is a profile "Q767" already; choose another name
          {name: mine, base: itu, timers: {t7: 0}} | profiles[0].timers.t7: T7 must be longer than zero
          {name: mine, base: itu, messages: {RLC: off}} | profiles[0].messages.RLC: calls and circuits cannot do without RLC; remove this key
          {name: mine, base: itu, messages: {CHG: on}} | profiles[0].messages.CHG: its code has no such meaning in itu
          {name: mine, base: itu, messages: {CFN: never}} | profiles[0].messages.CFN: "never" is not true or false
          {name: mine, base: itu, parameters: {hopCount: on}} | profiles[0].parameters.hopCount: unknown key; did you mean hopCounter?
          {name: mine, base: itu, parameters: {calledNumber: off}} | profiles[0].parameters.calledNumber: calledNumber is never optional
          {name: mine, base: hu-n3, parameters: {priorityClass: on}} | profiles[0].parameters.priorityClass: its code has no such meaning in hu-n3
          {name: mine, base: itu, maxDigits: 2} | profiles[0].maxDigits: "2" is not allowed here; use a whole number from 4 to 64
          {name: mine, base: q767, iam: {category: 0}} | profiles[0].iam.category: q767 does not permit this value
          {name: mine, base: itu, iam: {medium: video}} | profiles[0].iam.medium: "video" is not known; use one of speech, audio
          """)
  void mistakeIsToldOnceWithItsLineAndMend(String entries, String error) {
    assertThatThrownBy(() -> load("profiles: [" + entries + "]"))
        .hasMessageStartingWith("configuration:5: " + error)
        .hasMessageNotContaining("\n");
  }
}
