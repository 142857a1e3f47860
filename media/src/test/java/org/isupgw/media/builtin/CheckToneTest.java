package org.isupgw.media.builtin;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicInteger;
import org.isupgw.media.G711;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckToneTest {
  private final AtomicInteger heard = new AtomicInteger();
  private final CheckTone check = new CheckTone(heard::incrementAndGet);
  private final Scratch scratch = new Scratch();

  @Test
  void itsOwnToneComingBackIsHeardOnce() {
    for (int packet = 0; packet < 500; packet++) {
      check.exchange(8, scratch);
    }
    assertThat(heard).hasValue(1);
  }

  @ParameterizedTest
  @CsvSource({
    "2010, -12, 200, 1",
    "1985, -17, 200, 1",
    "2035, -7, 200, 1",
    "1780, -12, 200, 0",
    "2100, -12, 200, 0",
    "2010, -22, 200, 0",
    "2010, -12, 25, 0"
  })
  void onlyTheRightToneCounts(int hertz, double dbm0, int millis, int times) {
    double peak = 22_826 * Math.pow(10, dbm0 / 20);
    for (int i = 0; i < millis * 8; i++) {
      scratch.samples[0] = G711.A_LAW.encode((int) (peak * Math.sin(Math.PI * hertz * i / 4000)));
      check.exchange(1, scratch);
    }
    assertThat(heard).hasValue(times);
  }
}
