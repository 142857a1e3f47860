package org.isupgw.db;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecordTextTest {
  @Test
  void recordComesBackAsItWas() {
    assertThat(RecordText.read(RecordText.write(Calls.diverted()))).isEqualTo(Calls.diverted());
    assertThat(RecordText.read(RecordText.write(Calls.bare(1)))).isEqualTo(Calls.bare(1));
    assertThat(RecordText.write(Calls.bare(1))).doesNotContain("null");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "{", "{}", "[]", "{\"id\":\"c1\",\"setupTime\":\"noon\"}"})
  void textThatIsNoRecordIsRefused(String text) {
    assertThatIllegalArgumentException().isThrownBy(() -> RecordText.read(text));
  }

  @Test
  void onlyAnInterruptedRecordIsLengthened() {
    assertThat(States.up("c1", 1000).lengthened(500)).isEqualTo(States.up("c1", 1500));
    assertThat(States.up("c1", 1000).lengthened(-500)).isEqualTo(States.up("c1", 1000));
    assertThat(States.ended("c1").lengthened(500)).isEqualTo(States.ended("c1"));
  }
}
