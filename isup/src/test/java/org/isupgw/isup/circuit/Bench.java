package org.isupgw.isup.circuit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.isupgw.isup.Cic;

/** Check equipment that notes what is on each circuit, and refuses two things at once. */
final class Bench implements CheckEquipment {
  final Set<Integer> loops = new HashSet<>();
  final Map<Integer, Runnable> tones = new HashMap<>();

  @Override
  public Runnable loop(Cic cic) {
    isFree(cic.value());
    loops.add(cic.value());
    return () -> assertThat(loops.remove(cic.value())).isTrue();
  }

  @Override
  public Runnable tone(Cic cic, Runnable heard) {
    isFree(cic.value());
    tones.put(cic.value(), heard);
    return () -> assertThat(tones.remove(cic.value())).isNotNull();
  }

  void returnsTone(int cic) {
    tones.get(cic).run();
  }

  void isEmpty() {
    assertThat(loops).as("loops").isEmpty();
    assertThat(tones).as("tones").isEmpty();
  }

  private void isFree(int cic) {
    assertThat(loops).doesNotContain(cic);
    assertThat(tones).doesNotContainKey(cic);
  }
}
