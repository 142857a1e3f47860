package org.isupgw.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class FreePortsTest {
  /** Two instances share nothing but the kernel, like two processes. */
  @Test
  void twoThatStartAtTheSamePlaceNeverGiveTheSamePort() {
    List<Integer> given = new ArrayList<>();
    try (FreePorts one = new FreePorts(0);
        FreePorts other = new FreePorts(0)) {
      for (int length : List.of(1, 1, 2, 200, 1, 80, 6)) {
        for (FreePorts ports : List.of(one, other)) {
          int first = ports.take(length);
          assertThat(first).isEven();
          IntStream.range(first, first + length).forEach(given::add);
        }
      }
    }
    assertThat(given).doesNotHaveDuplicates();
  }

  @Test
  @Tag("slow")
  void oldBlocksAreGivenUpSoThePortsNeverRunOut() {
    try (FreePorts ports = new FreePorts(0)) {
      for (int i = 0; i < 60; i++) {
        assertThat(ports.take(126)).isBetween(20_000, 32_767 - 126);
      }
    }
  }
}
