package org.isupgw.gateway.pair;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;

/** The file that keepalived tracks. Its number is a priority, and its age is a sign of life. */
final class PriorityFile {
  private final Path folder;
  private final Path path;
  private final Chore writer = new Chore("pair-priority", 1);

  PriorityFile(Path folder) {
    this.folder = folder;
    path = folder.resolve("pair-priority");
  }

  void write(int priority) {
    writer.submit(() -> store(priority));
  }

  Optional<String> problem() {
    return writer.problem();
  }

  void close() {
    writer.close(Duration.ofSeconds(2));
  }

  /** In place and of one length, so that it works on a full disk and is never seen empty. */
  private Optional<String> store(int priority) {
    byte[] line = String.format(Locale.ROOT, "%-4d\n", priority).getBytes(US_ASCII);
    try {
      if (!Files.exists(path)) {
        Files.createDirectories(folder);
      }
      Files.write(path, line, CREATE, WRITE);
      return Optional.empty();
    } catch (IOException e) {
      return Optional.of("cannot write " + path + ": " + e);
    }
  }
}
