package org.isupgw.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class StagingTest {
  private final List<String> steps = new ArrayList<>();

  @Test
  void nothingIsRetiredBeforeAllIsCommitted() {
    try (Staging staging = staged("links", "routes")) {
      staging.apply();
    }
    assertThat(steps)
        .containsExactly("commit links", "commit routes", "retire routes", "retire links");
  }

  @Test
  void whatIsNotAppliedIsAbandoned() {
    staged("links", "routes").close();
    assertThat(steps).containsExactly("abandon routes", "abandon links");
  }

  private Staging staged(String... names) {
    Staging staging = new Staging();
    for (String name : names) {
      staging.add(
          new Staging.Staged() {
            @Override
            public void commit() {
              steps.add("commit " + name);
            }

            @Override
            public void retire() {
              steps.add("retire " + name);
            }

            @Override
            public void abandon() {
              steps.add("abandon " + name);
            }
          });
    }
    return staging;
  }
}
