package org.isupgw.isup.profile;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import java.util.EnumSet;
import java.util.stream.Stream;
import org.isupgw.isup.Dialect;
import org.isupgw.isup.MessageType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProfilesTest {
  private static Profile named(String name) {
    return Profiles.named(name).orElseThrow();
  }

  @Test
  void everyProfileHasEveryTimer() {
    assertThat(Profiles.names()).containsExactly("itu", "etsi-v2", "q767", "de-t-isup", "hu-n3");
    assertThat(Profiles.named("ansi")).isEmpty();
    for (String name : Profiles.names()) {
      for (IsupTimer timer : EnumSet.complementOf(EnumSet.of(IsupTimer.PAUSE))) {
        assertThat(named(name).timer(timer)).as("%s of %s", timer, name).isPositive();
      }
    }
  }

  /** The bounds are those of each standard's timer table, in milliseconds. */
  @ParameterizedTest
  @CsvSource({
    "q767, T1 T12 T14 T16 T18 T20 T22, 4000, 15000",
    "q767, T5 T13 T15 T17 T19 T21 T23, 60000, 60000",
    "q767, T7, 20000, 30000",
    "q767, T2, 180000, 180000",
    "q767, T6, 60000, 120000",
    "q767, T8 T36, 10000, 15000",
    "q767, T10, 4000, 6000",
    "q767, T11 T35, 15000, 20000",
    "q767, T24, 1, 1999",
    "q767, T25, 1000, 10000",
    "q767, T26, 60000, 180000",
    "q767, T27, 240000, 240000",
    "q767, T29, 300, 600",
    "q767, T30, 5000, 10000",
    "q767, PAUSE, 0, 0",
    "etsi-v2, T13 T15 T19 T21, 300000, 900000",
    "de-t-isup, T1, 30000, 60000",
    "de-t-isup, T7, 30000, 30000",
    "de-t-isup, T9, 120000, 120000",
    "de-t-isup, T12 T14 T16 T18 T20 T22, 15000, 60000",
    "de-t-isup, T5 T13 T15 T17 T19 T21 T23, 300000, 900000",
    "de-t-isup, T29, 300, 300",
    "de-t-isup, T30, 4300, 4300",
    "de-t-isup, OVERLOAD, 10000, 10000",
    "de-t-isup, PAUSE, 300000, 600000",
    "de-t-isup, T6, 3000, 5000",
    "de-t-isup, T8, 10000, 15000",
    "de-t-isup, T24, 1, 2000",
    "de-t-isup, T34, 2000, 4000",
    "de-t-isup, T35, 15000, 20000",
    "hu-n3, T6 T9, 90000, 90000"
  })
  void timersAreWithinTheirStandard(String profile, String timers, long least, long most) {
    assertThat(timers.split(" "))
        .allSatisfy(
            timer ->
                assertThat(named(profile).timer(IsupTimer.valueOf(timer)))
                    .isBetween(ofMillis(least), ofMillis(most)));
  }

  /** The codes of Q.767 Table C-3 less those of its Table 4, and of the list in HIF-004. */
  @ParameterizedTest
  @CsvSource({
    "q767, 01 02 05 06 07 08 09 0c 0d 0e 10 11 12 13 14 15 16 17 18 19 1a 1b 29 2c",
    "hu-n3, 01 02 03 04 05 06 07 08 09 0c 0d 0e 10 11 12 13 14 15 16 17 18 19 1a 1b 1f 20 21 29 2c"
        + " 2d 2f 33 34 35 36 37 38 40 41 42"
  })
  void messagesAreThoseOfTheStandard(String profile, String codes) {
    assertThat(Stream.of(MessageType.values()).filter(named(profile)::allows))
        .map(type -> "%02x".formatted(type.code()))
        .containsExactlyInAnyOrder(codes.split(" "));
  }

  @Test
  void nationalMessagesComeWithTheDialect() {
    assertThat(named("de-t-isup").dialect()).isEqualTo(Dialect.GERMAN);
    assertThat(named("de-t-isup").allows(MessageType.CHG)).isTrue();
    assertThat(named("itu").allows(MessageType.CHG)).isFalse();
  }

  @Test
  void derivedProfileDiffersOnlyWhereTold() {
    Profile derived = named("hu-n3").derive("mine").timer(IsupTimer.T7, ofSeconds(25)).build();

    assertThat(derived.name()).isEqualTo("mine");
    assertThat(derived.timer(IsupTimer.T7)).isEqualTo(ofSeconds(25));
    assertThat(derived.timer(IsupTimer.T9)).isEqualTo(ofSeconds(90));
    assertThat(derived.hunting()).isEqualTo(Hunting.BY_POINT_CODE);
    assertThat(named("hu-n3").timer(IsupTimer.T7)).isEqualTo(ofSeconds(30));
  }

  @Test
  void optionIsInheritedUntilSetAgain() {
    Option<Integer> hops = Option.of("hops", 31);
    Profile parent = named("itu").derive("parent").set(hops, 20).build();

    assertThat(named("itu").get(hops)).isEqualTo(31);
    assertThat(parent.derive("child").build().get(hops)).isEqualTo(20);
    assertThat(parent.derive("child").set(hops, 5).build().get(hops)).isEqualTo(5);
    assertThat(parent.get(hops)).isEqualTo(20);
  }

  @Test
  void repetitionTimerCannotBeZero() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> named("itu").derive("mine").timer(IsupTimer.T1, Duration.ZERO))
        .withMessage("T1 must be longer than zero");
  }
}
