package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isupgw.e2e.ConformancePage.Named;
import org.isupgw.e2e.ConformancePage.Source;
import org.junit.jupiter.api.Test;

/** The last step of {@code -Pinterop}: each test that docs/conformance.md names has passed. */
class ConformanceRunCheck {
  @Test
  void everyNamedTestRanAndPassed() throws Exception {
    assumeTrue(
        Stream.of("test", "it.test", "skipTests").allMatch(key -> System.getProperty(key) == null),
        "only some of the tests were asked for");
    List<Named> named = ConformancePage.read().tests();
    Set<String> types = named.stream().map(Named::type).collect(Collectors.toSet());
    TestReports reports = new TestReports(System.getProperty("build.folder"));
    Set<Named> passed = new HashSet<>();
    for (Source source : ConformancePage.sources(ConformancePage.ROOT)) {
      if (types.contains(source.type())) {
        reports.passed(source).forEach(method -> passed.add(new Named(source.type(), method)));
      }
    }
    assertThat(named).isNotEmpty();
    assertThat(named.stream().filter(test -> !passed.contains(test)))
        .as("named in docs/conformance.md, and not run, skipped or failed")
        .isEmpty();
  }
}
