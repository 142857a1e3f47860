package org.isupgw.console.reload;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.isupgw.config.Config;
import org.isupgw.console.reload.VersionFiles.Hold;

/** What a gateway starts with: its file, or the version that an admin has rolled back to. */
public final class Outset {
  private final Config config;
  private final VersionFiles files;
  private final Optional<Hold> hold;
  private final Optional<String> problem;

  private Outset(Config config, VersionFiles files, Optional<Hold> hold, Optional<String> problem) {
    this.config = config;
    this.files = files;
    this.hold = hold;
    this.problem = problem;
  }

  /** It writes nothing, as the data folder may still be another process's. */
  public static Outset of(Config file) {
    return of(file, new VersionFiles(file.dataDir(), VersionFiles.Bounds.USUAL));
  }

  static Outset of(Config file, VersionFiles files) {
    try {
      Optional<Hold> hold =
          files
              .hold()
              .filter(it -> file.source().file().isPresent())
              .filter(it -> it.files().equals(Rollback.digest(file.source())));
      Config config =
          hold.isEmpty()
              ? file
              : Rollback.to(hold.get().version(), files)
                  .load(file.source(), List.of(file.source().settings()));
      return new Outset(config, files, hold, Optional.empty());
    } catch (IOException | Refused e) {
      return new Outset(file, files, Optional.empty(), Optional.of(String.valueOf(e.getMessage())));
    }
  }

  public Config config() {
    return config;
  }

  VersionFiles files() {
    return files;
  }

  /** Present if the configuration is not the file's. */
  Optional<Hold> hold() {
    return hold;
  }

  /** Why the file runs in spite of a rollback. */
  Optional<String> problem() {
    return problem;
  }
}
