package org.isupgw.console.reload;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigError;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the configuration again, one reload at a time. It reads files: not for the call loop. */
public final class Reloader {
  private static final Logger LOG = LoggerFactory.getLogger(Reloader.class);
  private static final int MOST_LOG_LINES = 100;

  private final Optional<Path> file;
  private final Consumer<Config> apply;
  private final Consumer<Report> outcomes;

  /** What is digested holds passwords, which must not be guessed from the result. */
  private final String salt = UUID.randomUUID().toString();

  private volatile Revision running;
  private volatile Fingerprint fingerprint = Fingerprint.NONE;

  /** The file is not the one that the caller has seen. */
  static final class ChangedMeanwhile extends Exception {
    private static final long serialVersionUID = 1;
  }

  /** {@code apply} puts a configuration in force; {@code outcomes} hears of every reload. */
  public Reloader(Config started, Consumer<Config> apply, Consumer<Report> outcomes) {
    this.apply = apply;
    this.outcomes = outcomes;
    file = started.source().file();
    running = Revision.first(started);
    takeFingerprint();
  }

  /** The configuration in force. From any thread. */
  public Config config() {
    return running.config();
  }

  /**
   * A digest for each top-level key in force, but for those in which the members of a pair may
   * differ. A key that the file lacks has none, and a gateway that stands alone has none at all.
   * From any thread, and at no cost.
   */
  public Map<String, String> fingerprint() {
    return fingerprint.byKey();
  }

  private void takeFingerprint() {
    if (running.config().pair().isPresent()) {
      fingerprint = fingerprint.next(running.config().source().settings());
    }
  }

  public synchronized Report preview() {
    try {
      Optional<Config> read = read();
      return read.isEmpty() ? withoutFile() : report(read.get(), running.next(read.get()), false);
    } catch (ConfigException e) {
      return invalid(e);
    }
  }

  /** Applies whatever the file holds now, if it is valid. */
  public Report reload() {
    try {
      return reload(null);
    } catch (ChangedMeanwhile e) {
      throw new IllegalStateException("no digest was given", e);
    }
  }

  synchronized Report reload(@Nullable String digest) throws ChangedMeanwhile {
    Report report;
    try {
      Optional<Config> read = read();
      if (read.isEmpty()) {
        return withoutFile();
      }
      if (digest != null && !digest.equals(digest(read.get()))) {
        throw new ChangedMeanwhile();
      }
      Revision next = running.next(read.get());
      apply.accept(next.config());
      running = next;
      takeFingerprint();
      report = report(read.get(), next, true);
    } catch (ConfigException e) {
      report = invalid(e);
    } catch (UncheckedIOException e) {
      report = refusal(List.of(String.valueOf(e.getCause().getMessage())));
    }
    log(report);
    outcomes.accept(report);
    return report;
  }

  private Optional<Config> read() throws ConfigException {
    return file.isEmpty() ? Optional.empty() : Optional.of(ConfigLoader.load(file.get()));
  }

  private Report report(Config read, Revision next, boolean applied) {
    return new Report(
        name(),
        true,
        List.of(),
        lines(read.warnings()),
        digest(read),
        next.changes(),
        next.restartNeeded(),
        applied);
  }

  private Report invalid(ConfigException e) {
    return refusal(lines(e.errors()));
  }

  private Report withoutFile() {
    return refusal(List.of("This gateway was not started from a file; use isupgw run FILE."));
  }

  private Report refusal(List<String> errors) {
    return new Report(name(), false, errors, List.of(), null, List.of(), List.of(), false);
  }

  private @Nullable String name() {
    return file.map(path -> path.toAbsolutePath().toString()).orElse(null);
  }

  private String digest(Config read) {
    byte[] all = (salt + read.source().settings().identity()).getBytes(UTF_8);
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(all));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JVM has SHA-256", e);
    }
  }

  private static List<String> lines(List<ConfigError> errors) {
    return errors.stream().map(ConfigError::toString).toList();
  }

  private static void log(Report report) {
    report.errors().stream().limit(MOST_LOG_LINES).forEach(line -> LOG.error("{}", line));
    report.warnings().stream().limit(MOST_LOG_LINES).forEach(line -> LOG.warn("{}", line));
    report.changes().stream()
        .filter(change -> !change.restart())
        .limit(MOST_LOG_LINES)
        .forEach(change -> LOG.info("Reload: {}", change));
    report.restartNeeded().stream()
        .limit(MOST_LOG_LINES)
        .forEach(line -> LOG.warn("Reload: a restart is needed for {}", line));
    if (report.valid()) {
      LOG.info("Reload {}", report.summary());
    } else {
      LOG.error("Reload {}; nothing has changed", report.summary());
    }
  }
}
