package org.isupgw.console.reload;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigError;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.config.Setting;
import org.isupgw.config.Source;
import org.isupgw.console.reload.VersionFiles.Hold;

/**
 * Reads what could follow the configuration that runs. It changes nothing.
 *
 * @param hold the rollback that is in force, if one is
 */
record Proposals(Source running, Optional<Hold> hold, History history) {
  /**
   * A configuration that is valid.
   *
   * @param restores the version that it brings back, if it does
   * @param hold present if the files say something else
   */
  record Proposal(
      Config config, List<String> warnings, Optional<Long> restores, Optional<Hold> hold) {}

  /** What the file says. */
  Proposal file() throws Refused {
    return of(read());
  }

  /** The same, unless a rollback holds. That is loaded again, for new secrets and certificates. */
  Proposal signal() throws Refused {
    Config file = read();
    if (hold.isEmpty() || !hold.get().files().equals(Rollback.digest(file.source()))) {
      return of(file);
    }
    Rollback back = Rollback.to(hold.get().version(), history.files());
    Config old = back.load(file.source(), List.of(file.source().settings(), running.settings()));
    return new Proposal(old, back.lines(old.warnings(), path()), Optional.of(back.number()), hold);
  }

  /** A kept version. The file may have edits or errors, and stays as it is. */
  Proposal version(long number) throws Refused {
    Rollback back = Rollback.to(number, history.files());
    Path path = path();
    Optional<Source> file = validFile();
    List<Setting.Keys> secrets = new ArrayList<>(List.of(running.settings()));
    file.ifPresent(it -> secrets.add(it.settings()));
    Config old = back.load(running, secrets);

    List<String> warnings = new ArrayList<>();
    history
        .inForce()
        .map(back::notRestored)
        .orElse(List.of())
        .forEach(
            key -> warnings.add(key + " was another then; it is not kept, and stays as it is"));
    String files = file.map(Rollback::digest).orElse("");
    boolean agrees = files.equals(Rollback.digest(old.source()));
    if (!agrees) {
      warnings.add(howLong(back, file));
    }
    warnings.addAll(back.lines(old.warnings(), path));
    Optional<Hold> next = agrees ? Optional.empty() : Optional.of(new Hold(number, files));
    return new Proposal(old, warnings, Optional.of(number), next);
  }

  private static String howLong(Rollback back, Optional<Source> file) {
    if (file.isEmpty()) {
      return "The file stays as it is, and has errors: a restart would fail. Once they are mended,"
          + " a SIGHUP or a restart ends this rollback.";
    }
    List<String> unknown = back.unknownSecrets(List.of(file.get().settings()));
    return unknown.isEmpty()
        ? "The file stays as it is. This rollback outlasts a SIGHUP and a restart until the file"
            + " or one of its tables changes. A reload by the console, the API or the command ends it."
        : "This rollback will not outlast a restart, as the file lacks "
            + String.join(", ", unknown);
  }

  private Proposal of(Config file) {
    List<String> warnings = new ArrayList<>();
    hold.ifPresent(it -> warnings.add("The file ends the rollback to version " + it.version()));
    warnings.addAll(lines(file.warnings()));
    return new Proposal(file, warnings, Optional.empty(), Optional.empty());
  }

  private Optional<Source> validFile() {
    try {
      return Optional.of(read().source());
    } catch (Refused e) {
      return Optional.empty();
    }
  }

  private Config read() throws Refused {
    try {
      return ConfigLoader.load(path());
    } catch (ConfigException e) {
      List<String> errors = lines(e.errors());
      throw new Refused("the file has " + Report.count(errors.size(), "error"), errors);
    }
  }

  private Path path() throws Refused {
    return running
        .file()
        .orElseThrow(
            () -> new Refused("This gateway was not started from a file; use isupgw run FILE."));
  }

  private static List<String> lines(List<ConfigError> errors) {
    return errors.stream().map(ConfigError::toString).toList();
  }
}
