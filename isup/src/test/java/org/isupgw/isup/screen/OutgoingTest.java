package org.isupgw.isup.screen;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.screen.Violations.violations;

import java.util.List;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Octets;
import org.isupgw.isup.RawParameter;
import org.isupgw.isup.profile.Profile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

class OutgoingTest {
  @ParameterizedTest(name = "{0}: {1}")
  @CsvFileSource(resources = "/screen-outgoing.txt", delimiter = '|')
  void goesOutAsTheTextSays(String name, String clause, String given, String sent) {
    Profile profile = Notation.profile(name);
    IsupMessage message = Notation.message(given);

    Notation.assertOutcome(new Outgoing(profile, Notation.OWN).screen(message), given, sent);
    if (sent.equals("same")) {
      assertThat(violations(profile, message)).as(clause).isEmpty();
    } else {
      assertThat(violations(profile, message)).as(clause).isNotEmpty();
    }
  }

  /** C.3.10 e, and the class defaults of Table 9. */
  @Test
  void q767Has31Causes() {
    List<Integer> permitted =
        List.of(
            1, 3, 4, 16, 17, 18, 19, 21, 22, 27, 28, 29, 31, 34, 38, 41, 42, 44, 47, 55, 57, 58, 63,
            65, 79, 87, 88, 95, 102, 111, 127);
    List<Integer> defaultOfClass = List.of(31, 31, 47, 63, 79, 95, 111, 127);
    Outgoing outgoing = new Outgoing(Notation.profile("q767"), Notation.OWN);

    assertThat(permitted).hasSize(31);
    for (int value = 0; value < 128; value++) {
      IsupMessage rel = Notation.message("REL 12=84" + Octets.of(0x80 | value));
      assertThat(outgoing.screen(rel).message().get(CAUSE).orElseThrow().value().value())
          .isEqualTo(permitted.contains(value) ? value : defaultOfClass.get(value / 16));
    }
  }

  @ParameterizedTest
  @CsvSource({"129, true", "130, false"})
  void userToUserInformationGoesWholeOrNotAtAll(int octets, boolean sent) {
    IsupMessage iam = Notation.message("IAM 20=" + "04".repeat(octets));

    assertThat(new Outgoing(Notation.profile("q767"), Notation.OWN).screen(iam).message())
        .isEqualTo(sent ? iam : Notation.message("IAM"));
  }

  @ParameterizedTest
  @CsvSource({"itu, true", "hu-n3, true", "q767, false"})
  void parameterCanBePassedOnWhereItsInstructionGoesWithIt(String name, boolean carried) {
    Outgoing outgoing = new Outgoing(Notation.profile(name), Notation.OWN);
    IsupMessage iam = Notation.message("IAM f4=01 39=f480");

    assertThat(outgoing.carries(iam, new RawParameter(0xF4, Octets.of(1)))).isEqualTo(carried);
  }

  @Test
  void violationsAreNamed() {
    assertThat(
            violations(Notation.profile("q767"), Notation.message("IAM 09=00 0a=03132143 3d=1f")))
        .containsExactly(
            "callingCategory: category 0",
            "callingNumber: natureOfAddress 3",
            "hopCounter: not in IAM");
  }
}
