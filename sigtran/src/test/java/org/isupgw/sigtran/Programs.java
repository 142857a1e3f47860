package org.isupgw.sigtran;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs outside programs. */
final class Programs {
  private Programs() {}

  /** The lines that the program prints. It must end well. */
  static List<String> run(Path folder, List<String> command)
      throws IOException, InterruptedException {
    Path out = folder.resolve("stdout");
    Path err = folder.resolve("stderr");
    Process process =
        new ProcessBuilder(command)
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      assertThat(process.waitFor(8, TimeUnit.MINUTES)).as("%s ends", command.get(0)).isTrue();
    } finally {
      process.destroy();
    }
    assertThat(process.exitValue())
        .as("%s%s", Files.readString(out), Files.readString(err))
        .isZero();
    return Files.readAllLines(out);
  }
}
