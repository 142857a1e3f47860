package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The {@link Simulation} at length, in two JVMs at once. */
class SimulationInterop {
  private static final long SEED = Long.getLong("simulation.seed", 0);
  private static final long CALLS = Long.getLong("simulation.calls", 100_000);

  /** Each takes half of the calls, from seeds so far apart that they never meet. */
  private static final List<Long> FIRST_SEEDS = List.of(SEED, SEED + 1_000_000_000);

  /** In a shorter run the full JIT takes more time than it saves. */
  private static final long WORTH_C2 = 200_000;

  @TempDir Path folder;
  private final List<Process> started = new ArrayList<>();

  @AfterEach
  void endThem() {
    started.forEach(Process::destroyForcibly);
  }

  @Test
  void nothingIsLeftAndAnotherJvmSendsTheSame() throws IOException, InterruptedException {
    for (long seed : FIRST_SEEDS) {
      start(seed, (CALLS + 1) / 2, "-XX:TieredStopAtLevel=" + (CALLS > WORTH_C2 ? 4 : 1));
    }
    Map<String, Long> counts = new TreeMap<>();
    for (int half = 0; half < FIRST_SEEDS.size(); half++) {
      for (String line : output(half)) {
        String[] pair = line.split("=", 2);
        if (pair.length == 2 && !pair[0].equals("digest") && pair[1].matches("\\d+")) {
          counts.merge(pair[0], Long.parseLong(pair[1]), Long::sum);
        }
      }
    }
    assertThat(counts.get("calls")).isGreaterThanOrEqualTo(CALLS);
    Coverage.assertFloors(counts);

    // Every identity hash is 1 there, and the JVM draws the order of Set.of and Map.of anew.
    start(
        SEED,
        Math.min(1500, CALLS / 2),
        "-XX:TieredStopAtLevel=1",
        "-XX:+UnlockExperimentalVMOptions",
        "-XX:hashCode=2",
        "-Duser.timezone=Asia/Kathmandu");
    List<String> again = digests(2);
    assertThat(again).isNotEmpty().isEqualTo(digests(0).subList(0, again.size()));
  }

  private void start(long seed, long calls, String... options) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-XX:+UseSerialGC", "-Xmx256m", "-Xmn96m"));
    command.addAll(List.of(options));
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(Simulation.class.getName(), "" + seed, "" + calls));
    started.add(
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(file(started.size()).toFile())
            .start());
  }

  private List<String> digests(int index) throws IOException, InterruptedException {
    return output(index).stream().filter(line -> line.startsWith("digest=")).toList();
  }

  private List<String> output(int index) throws IOException, InterruptedException {
    Process process = started.get(index);
    assertThat(process.waitFor(600 + CALLS / 50, TimeUnit.SECONDS)).as("it has ended").isTrue();
    String text = Files.readString(file(index));
    assertThat(process.exitValue()).withFailMessage("%s", text).isZero();
    return text.lines().toList();
  }

  private Path file(int index) {
    return folder.resolve(index + ".txt");
  }
}
