package org.isupgw.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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

  /** The next reload finds those parts as it wants them, and would never retire them. */
  @Test
  void whatWasCommittedBeforeAFaultIsRetired() {
    try (Staging staging = staged("links")) {
      staging.add(
          () -> {
            throw new IllegalStateException("a bug");
          });
      assertThatThrownBy(staging::apply).hasMessage("a bug");
    }
    assertThat(steps).containsExactly("commit links", "retire links");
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
