package org.isupgw.sigtran;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kernel SCTP and osmo-stp. The scenarios share one run, as a guest kernel is slow to boot. */
class SctpInterop {
  @Test
  void everyScenarioPassesOnKernelSctp(@TempDir Path folder) throws Exception {
    List<String> command =
        List.of(
            Path.of(System.getProperty("isupgw.root"), "tools", "with-sctp").toString(),
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-cp",
            System.getProperty("java.class.path"),
            SctpScenarios.class.getName(),
            folder.toString());

    assertThat(Programs.run(folder, command))
        .contains(
            "done: osmo-stp",
            "done: pair",
            "done: multi-homing",
            "done: bad input",
            "done: M2PA",
            "done: two application servers",
            "done: move",
            "done: new address");
  }
}
