package org.isupgw.db;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;
import org.isupgw.db.RecordStore.Limits;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class KillTest {
  @TempDir Path dataDir;

  /** Appends until it is killed, and prints the highest record that it knows to be journalled. */
  static final class Appender {
    private Appender() {}

    public static void main(String[] arguments) throws IOException {
      // Small segments, so that kills fall among syncs and drops.
      RecordStore store =
          RecordStore.open(Path.of(arguments[0]), "gw1", new Limits(65_536, 60_000));
      long first = Long.parseLong(arguments[1]);
      for (long n = first; n < first + 100_000 && !System.out.checkError(); n++) {
        store.append(Calls.bare(n));
        System.out.println(n - store.unjournalled());
        while (store.status().backlog() > 400) {
          LockSupport.parkNanos(1_000_000);
        }
      }
    }
  }

  @Test
  @Timeout(300)
  @Tag("slow")
  void killedProcessLosesAndDoublesNoJournalledRecord() throws Exception {
    long stored = 0;
    for (int appends : List.of(150, 1100)) {
      long promised = appendAndKill(stored + 1, stored + appends);
      try (RecordStore store = RecordStore.open(dataDir, "gw1")) {
        List<String> found = Calls.summary(store);
        stored = found.size();
        assertThat(stored).isGreaterThanOrEqualTo(promised);
        assertThat(found)
            .isEqualTo(LongStream.rangeClosed(1, stored).mapToObj(n -> n + ":c" + n).toList());
        assertThat(store.status().damaged()).isZero();
      }
    }
  }

  private long appendAndKill(long first, long killAt) throws Exception {
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Appender.class.getName(),
                dataDir.toString(),
                Long.toString(first))
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try (BufferedReader out = child.inputReader(UTF_8)) {
      long journalled = Long.parseLong(out.readLine());
      assertThatThrownBy(() -> RecordStore.open(dataDir, "gw1"))
          .hasMessageContaining("is in use by another isupgw");
      while (journalled < killAt) {
        journalled = Long.parseLong(out.readLine());
      }
      // Through the handle, since Process would also close the pipe, with promises unread in it.
      child.toHandle().destroyForcibly();
      assertThat(child.waitFor()).isEqualTo(128 + 9);
      return out.lines().mapToLong(Long::parseLong).reduce(journalled, Math::max);
    } finally {
      child.destroyForcibly();
    }
  }
}
