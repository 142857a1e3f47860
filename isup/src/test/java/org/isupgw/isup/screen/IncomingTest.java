package org.isupgw.isup.screen;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

class IncomingTest {
  @ParameterizedTest(name = "{0}: {1}")
  @CsvFileSource(resources = "/screen-incoming.txt", delimiter = '|')
  void isTakenAsTheTextSays(
      String profile, String clause, String given, String taken, String told) {
    Verdict verdict = new Incoming(Notation.profile(profile)).screen(Notation.message(given));

    Notation.assertOutcome(verdict, given, taken);
    if (verdict.action() != Verdict.Action.RELEASE) {
      assertThat(Notation.cause(verdict)).as(clause).isEqualTo(told);
    }
  }

  /** Bits G, F and C, by 163 TR 75.98 §2.9.5.3. */
  @ParameterizedTest
  @CsvSource({
    "80, release 83e3f4, 83e3f4",
    "e0, release 83e3f4, 83e3f4",
    "a0, discarded,",
    "a4, discarded, 83eef4",
    "c0, CPG,",
    "c4, CPG, 83e3f4"
  })
  void passOnNotPossible(String instruction, String taken, String told) {
    String given = "CPG f4=01 39=f4" + instruction;
    Verdict verdict =
        new Incoming(Notation.profile("etsi-v2")).screen(Notation.message(given), raw -> false);

    Notation.assertOutcome(verdict, given, taken);
    assertThat(Notation.cause(verdict)).isEqualTo(told);
  }
}
