package org.isupgw.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.Random;
import org.isupgw.mapping.sip.SipHeaders;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** RFC 7315 5.6. */
class ChargingVectorTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ICID-Value = a1 ; Orig-IOI= x.example          | icid-value=a1;orig-ioi=x.example
          orig-ioi="x y";icid-value="a;b,\\"c"           | icid-value="a;b,\\"c";orig-ioi="x y"
          icid-value=a+b/c==                             | icid-value="a+b/c=="
          icid-value=a;icid-generated-at=[2001:db8::1]   | icid-value=a;icid-generated-at=[2001:db8::1]
          icid-value=a;icid-generated-at=no host         | icid-value=a
          icid-value=a;transit-ioi="t.1,u.2";orig-ioi=x  | icid-value=a;orig-ioi=x
          icid-value=a, icid-value=b                     | icid-value=a
          icid-value="a;term-ioi=x                       | icid-value="\\"a";term-ioi=x
          icid-value=""                                  | ''
          icid-value                                     | ''
          orig-ioi=x                                     | ''
          """)
  void whatCanBeUnderstoodIsWrittenByTheGrammar(String received, String written) {
    assertThat(read(received).flatMap(it -> it.header().first("P-Charging-Vector")).orElse(""))
        .isEqualTo(written);
  }

  @Test
  void ourHostHasNoPort() {
    assertThat(ChargingVector.made("a", "[2001:db8::1]:5060").generatedAt())
        .isEqualTo("[2001:db8::1]");
  }

  @Test
  void noValueCanHideOrReplaceOurOperatorId() {
    Random random = new Random(17);
    String[] pieces = {
      "\"", "\\", ";", ",", "<", ">", "=", " ", "\0", "ü", "a", "term-ioi=", "orig-ioi="
    };
    int understood = 0;
    for (int i = 0; i < 5000; i++) {
      StringBuilder text = new StringBuilder("icid-value=");
      random.ints(random.nextInt(12), 0, pieces.length).forEach(at -> text.append(pieces[at]));
      Optional<ChargingVector> returned = read(text.toString()).map(it -> it.to("ours"));
      assertThat(returned.flatMap(it -> ChargingVector.in(it.header()))).isEqualTo(returned);
      understood += returned.isPresent() ? 1 : 0;
    }
    assertThat(understood).isGreaterThan(1000);
  }

  private static Optional<ChargingVector> read(String value) {
    return ChargingVector.in(SipHeaders.of("p-charging-vector", value));
  }
}
