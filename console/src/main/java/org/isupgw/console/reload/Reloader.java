package org.isupgw.console.reload;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.isupgw.config.Config;
import org.isupgw.config.RestartKeys;
import org.isupgw.config.Source;
import org.isupgw.console.access.AuditLog;
import org.isupgw.console.monitor.Alarms;
import org.isupgw.console.monitor.Status;
import org.isupgw.console.reload.Proposals.Proposal;
import org.isupgw.console.reload.Report.Outcome;
import org.isupgw.console.reload.Version.How;
import org.isupgw.console.reload.VersionFiles.Hold;
import org.isupgw.runtime.Heap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Puts the configuration file or a kept version in force, one at a time. It reads and writes files:
 * not for the call loop.
 */
public final class Reloader implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Reloader.class);

  /**
   * The running gateway.
   *
   * @param apply puts all of a configuration in force, or changes nothing and throws an {@link
   *     UncheckedIOException} whose cause has a line for the operator
   */
  public record Target(Consumer<Config> apply, Supplier<List<Status.DrainView>> draining) {}

  /** The file is not the one that the caller has seen. */
  static final class ChangedMeanwhile extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private interface Choice {
    Proposal among(Proposals proposals) throws Refused;
  }

  private final Target gateway;
  private final Notices notices;
  private final History history;

  /** What is digested holds passwords, which must not be guessed from the result. */
  private final String salt = UUID.randomUUID().toString();

  private volatile Revision running;
  private volatile Optional<Hold> hold;
  private volatile Fingerprint fingerprint = Fingerprint.NONE;
  private volatile CompletableFuture<?> firstVersion = CompletableFuture.completedFuture(true);

  public Reloader(Outset outset, Target gateway, Alarms alarms, AuditLog audit) {
    this.gateway = gateway;
    notices = new Notices(alarms, audit);
    history = new History(outset.files(), alarms, InstantSource.system());
    running = Revision.first(outset.config());
    hold = outset.hold();
    notices.ofHold(hold);
    outset
        .problem()
        .ifPresent(why -> notices.ofLostHold("The file runs in spite of a rollback. " + why));
    takeFingerprint();
  }

  /** The start has succeeded. Its version is kept by another thread, so that no call waits. */
  public void started() {
    if (hold.isEmpty()) {
      store(hold);
    }
    TableHeap.shortage(config(), Heap.OWN).ifPresent(line -> LOG.warn("{}", line));
    Source source = config().source();
    Version.Origin origin =
        new Version.Origin("start", How.START, hold.map(Hold::version).orElse(null));
    firstVersion =
        CompletableFuture.runAsync(
            () -> history.keep(source, origin, null).ifPresent(notices::ofStart),
            task -> new Thread(task, "versions").start());
  }

  /** Waits until the version of the start is kept. */
  @Override
  public void close() {
    firstVersion.join();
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

  /** With the version of the start in it. */
  History history() {
    firstVersion.join();
    return history;
  }

  /** The version that runs in place of the file, if one does. */
  Optional<Long> rolledBackTo() {
    return hold.map(Hold::version);
  }

  public Report preview() {
    return preview(Proposals::file);
  }

  Report previewRollback(long version) {
    return preview(proposals -> proposals.version(version));
  }

  /** What SIGHUP does: it applies the file, unless a rollback holds. */
  public Report reload() {
    return apply(Proposals::signal, "SIGHUP", How.SIGHUP, null);
  }

  /** What {@code isupgw reload} does: it applies the file. */
  public Report reloadByCommand() {
    return apply(Proposals::file, "local", How.COMMAND, null);
  }

  /** With the digest of a preview it throws {@link ChangedMeanwhile} if that is out of date. */
  Report reload(String user, @Nullable String digest) {
    return apply(Proposals::file, user, How.RELOAD, digest);
  }

  Report rollBack(long version, String user, @Nullable String digest) {
    return apply(proposals -> proposals.version(version), user, How.ROLLBACK, digest);
  }

  private synchronized Report preview(Choice choice) {
    try {
      Proposal proposal = choose(choice);
      return report(proposal, running.next(proposal.config()), Outcome.PREVIEW, List.of());
    } catch (Refused e) {
      return refusal(e);
    }
  }

  private synchronized Report apply(Choice choice, String user, How how, @Nullable String digest) {
    Report report;
    try {
      Proposal proposal = choose(choice);
      if (digest != null && !digest.equals(digest(proposal))) {
        throw new ChangedMeanwhile();
      }
      report = apply(proposal, new Version.Origin(user, how, proposal.restores().orElse(null)));
    } catch (Refused e) {
      report = refusal(e);
    }
    notices.of(report, user, how);
    return report;
  }

  private Report apply(Proposal proposal, Version.Origin origin) throws Refused {
    Revision next = running.next(proposal.config());
    try {
      gateway.apply().accept(next.config());
    } catch (UncheckedIOException e) {
      throw new Refused(String.valueOf(Objects.requireNonNull(e.getCause()).getMessage()));
    } catch (RuntimeException e) {
      LOG.error("A part of the gateway has failed to take the configuration", e);
      return report(proposal, next, Outcome.FAILED, List.of());
    }
    running = next;
    takeFingerprint();
    hold = proposal.hold();
    notices.ofHold(hold);
    List<String> problems = store(hold);
    history.keep(next.config().source(), origin, next.found());
    boolean whole = next.restartNeeded().isEmpty();
    return report(proposal, next, whole ? Outcome.APPLIED : Outcome.PARTIAL, problems);
  }

  /** Gives what has gone wrong, if anything has. */
  private List<String> store(Optional<Hold> next) {
    try {
      history.files().setHold(next);
      return List.of();
    } catch (IOException e) {
      String text =
          next.isPresent()
              ? "The rollback will not outlast a restart, as it cannot be stored: " + e
              : "A restart may bring an ended rollback back, as its file cannot be deleted: " + e;
      notices.ofLostHold(text);
      return List.of(text);
    }
  }

  private Proposal choose(Choice choice) throws Refused {
    Optional<String> shortage = TableHeap.shortage(config(), Heap.OWN);
    if (shortage.isPresent()) {
      throw new Refused(shortage.get());
    }
    try {
      Proposal proposal = choice.among(new Proposals(config().source(), hold, history()));
      if (config().pair().isPresent()) {
        requireFitForPair(proposal.config());
      }
      return proposal;
    } catch (RuntimeException e) {
      LOG.error("The configuration could not be read", e);
      throw new Refused("It could not be read, through a fault of the gateway that the log shows.");
    }
  }

  private void requireFitForPair(Config next) throws Refused {
    if (next.restart().keepCalls().isEmpty()) {
      throw new Refused(
          "restart.keepCalls cannot be off while this gateway is a member of a pair, which it"
              + " is until a restart.");
    }
    if (RestartKeys.renamesByDefault(config(), next)) {
      String text =
          "The default node.name follows the point code, so at its next start this member would"
              + " leave its pair, and both would be active. Write name: %s under node.";
      throw new Refused(text.formatted(config().node().name()));
    }
  }

  private void takeFingerprint() {
    if (config().pair().isPresent()) {
      fingerprint = fingerprint.next(config().source().settings());
    }
  }

  private Report report(Proposal proposal, Revision next, Outcome outcome, List<String> problems) {
    List<String> warnings = new ArrayList<>(problems);
    TableHeap.shortage(next.config(), Heap.OWN).ifPresent(warnings::add);
    warnings.addAll(proposal.warnings());
    String summary = summary(proposal, next, outcome);
    boolean inForce = outcome == Outcome.APPLIED || outcome == Outcome.PARTIAL;
    return new Report(
        name(),
        true,
        outcome == Outcome.FAILED ? List.of("It " + summary + ".") : List.of(),
        warnings,
        digest(proposal),
        next.changes(),
        next.restartNeeded(),
        outcome == Outcome.APPLIED,
        outcome,
        summary,
        next.found().count(),
        history.running(),
        inForce ? draining() : List.of());
  }

  /** A gateway that is closing, or changing its role, may not answer. */
  private List<Status.DrainView> draining() {
    try {
      return gateway.draining().get();
    } catch (RuntimeException e) {
      LOG.debug("What drains is not known", e);
      return List.of();
    }
  }

  private static String summary(Proposal proposal, Revision next, Outcome outcome) {
    if (outcome == Outcome.FAILED) {
      return "failed through a fault of the gateway, which the log shows. Only a part of its"
          + " changes may be in force; try again, or restart";
    }
    List<String> later = next.restartNeeded();
    String summary =
        (outcome == Outcome.PREVIEW ? "would apply " : "applied ")
            + Report.count(next.found().count() - later.size(), "change");
    if (!later.isEmpty()) {
      summary +=
          "; a restart is needed for %s, not in force until then: %s"
              .formatted(Report.count(later.size(), "change"), String.join(", ", later));
    }
    return summary
        + proposal
            .hold()
            .map(it -> "; version " + it.version() + " takes the place of the file")
            .orElse("");
  }

  private Report refusal(Refused why) {
    return new Report(
        name(),
        false,
        why.lines(),
        List.of(),
        null,
        List.of(),
        List.of(),
        false,
        Outcome.REFUSED,
        "refused: " + why.getMessage(),
        0,
        history.running(),
        List.of());
  }

  private @Nullable String name() {
    return config().source().file().map(path -> path.toAbsolutePath().toString()).orElse(null);
  }

  private String digest(Proposal proposal) {
    Source source = proposal.config().source();
    Hasher digest = Hashing.sha256().newHasher();
    digest.putString(salt + source.settings().identity(), UTF_8);
    source.tables().values().forEach(table -> digest.putString(table.digest(), UTF_8));
    return digest.hash().toString();
  }
}
