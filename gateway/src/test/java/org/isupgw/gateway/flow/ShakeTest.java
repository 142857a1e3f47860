package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.isupgw.config.ConfigException;
import org.isupgw.db.CallRecord;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The real call logic among neighbours that act at random, while messages go astray and equipment
 * fails. When the trouble stops, nothing may be left.
 */
class ShakeTest {
  private static final int FIRST = Integer.getInteger("shake.first", 0);
  private static final int SEEDS = Integer.getInteger("shake.seeds", 20);

  static List<String> profiles() {
    return RandomConfig.PROFILES;
  }

  @ParameterizedTest
  @MethodSource("profiles")
  void nothingIsLeft(String profile) throws ConfigException {
    List<String> answered = new ArrayList<>();
    for (int seed = FIRST; seed < FIRST + SEEDS; seed++) {
      run(profile, seed).stream()
          .filter(record -> record.answerTime() != null)
          .forEach(record -> answered.add(record.from() + " to " + record.to()));
    }
    if (SEEDS >= 20) {
      assertThat(answered).contains("east to core", "core to east", "west to east");
    }
  }

  @ParameterizedTest
  @MethodSource("profiles")
  void nothingIsLeftAfterReloads(String profile) throws ConfigException {
    List<CallRecord> records = new ArrayList<>();
    for (int seed = FIRST; seed < FIRST + Math.max(1, SEEDS / 5); seed++) {
      records.addAll(run(profile, seed, 3));
    }
    assertThat(records).isNotEmpty();
  }

  static List<CallRecord> run(String profile, int seed) throws ConfigException {
    return run(profile, seed, 0);
  }

  private static List<CallRecord> run(String profile, int seed, int reloadPercent)
      throws ConfigException {
    Weather weather = new Weather(seed * 5L + profiles().indexOf(profile));
    Shake shake = new Shake(weather, profile);
    shake.reloadPercent = reloadPercent;
    try {
      shake.run();
    } catch (RuntimeException | AssertionError fault) {
      String again = "-Dshake.first=" + seed + " -Dshake.seeds=1";
      throw new AssertionError(
          profile + " with " + again + ": " + fault + "\n" + weather.log(), fault);
    }
    return shake.records;
  }
}
