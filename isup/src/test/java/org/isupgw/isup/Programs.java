package org.isupgw.isup;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs other programs for tests. */
public final class Programs {
  private Programs() {}

  /** What the program prints; it must succeed. The folder takes its output meanwhile. */
  public static String run(Path folder, List<String> command)
      throws IOException, InterruptedException {
    Path out = folder.resolve("out.txt");
    Path errors = folder.resolve("errors.txt");
    Process process =
        new ProcessBuilder(command)
            .redirectOutput(out.toFile())
            .redirectError(errors.toFile())
            .start();
    try {
      assertThat(process.waitFor(2, TimeUnit.MINUTES)).as("%s ended", command.get(0)).isTrue();
      assertThat(process.exitValue()).as("%s", Files.readString(errors)).isZero();
      return Files.readString(out);
    } finally {
      process.destroyForcibly();
    }
  }
}
