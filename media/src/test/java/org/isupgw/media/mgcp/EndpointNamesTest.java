package org.isupgw.media.mgcp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import org.isupgw.media.control.NamePattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EndpointNamesTest {
  private static final NavigableSet<String> NAMES = names();

  private static NavigableSet<String> names() {
    NavigableSet<String> names = new TreeSet<>();
    for (int n = 0; n < 3100; n++) {
      names.add("ds/e1-" + n / 31 + "/" + (n % 31 + 1) + "@mg");
      names.add("flat/" + n + "@mg");
      names.add("padded/%04d".formatted(n));
    }
    return names;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "DS/e1-1/1@other | 1 | 1",
        "ds/e1-1/*@mg | 31 | 31",
        "ds/e1-[1-2,7]/*@mg | 93 | 93",
        "ds/e1-1/[1-15,17]@mg | 16 | 16",
        "ds/e1-9*@mg | 341 | 341",
        "flat/1@mg | 1 | 1",
        "flat/[32-62]@mg | 31 | 31",
        "padded/[32-62]@mg | 31 | 31",
        "padded/0001 | 1 | 1",
        "flat/[0-999999999]@mg | 3100 | 3100",
        "flat/[9-1]@mg | 0 | 3100",
        "ds/*/5@mg | 100 | 3100",
        "ds/e1-1@mg | 0 | 0",
        "*@mg | 9300 | 9300"
      })
  void aNameIsLookedForOnlyWhereItCanBe(String wildcard, int named, int mostLookedAt) {
    NamePattern pattern = EndpointNames.pattern(wildcard);
    AtomicInteger lookedAt = new AtomicInteger();
    NamePattern counting =
        new NamePattern(
            pattern.whole(),
            pattern.stems(),
            name -> lookedAt.incrementAndGet() > 0 && pattern.meant().test(name));
    assertThat(counting.among(NAMES))
        .hasSize(named)
        .isEqualTo(new TreeSet<>(NAMES.stream().filter(EndpointNames.namedBy(wildcard)).toList()));
    assertThat(lookedAt).hasValueLessThanOrEqualTo(mostLookedAt);
  }
}
