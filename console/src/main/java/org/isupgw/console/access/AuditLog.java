package org.isupgw.console.access;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Who did what, and how it ended. It writes to disk, so it is not for the call loop. */
public final class AuditLog {
  private static final Logger LOG = LoggerFactory.getLogger(AuditLog.class);
  private static final int ENTRIES_PER_FILE = 1000;
  private static final int LONGEST_TEXT = 300;

  /** Controls, line separators, lone surrogates, and marks that turn the writing direction. */
  private static final Pattern UNPRINTABLE =
      Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Cs}\\p{Zl}\\p{Zp}]");

  /** Each kind has its own bound, so that a flood of one cannot push out another. */
  enum Kind {
    CHANGES(100),
    LOGINS(20),
    EXPORTS(20),
    REFUSALS(20),
    STRANGERS(20);

    final int files;

    Kind(int files) {
      this.files = files;
    }

    String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Entries, newest first, and the {@code before} of the next page if there is one. */
  public record AuditPage(List<AuditEntry> entries, @Nullable Long next) {}

  /** What an action has done to the configuration: its outcome in a line, and its changes. */
  public record Account(String summary, List<String> changes) {}

  private final InstantSource clock;
  private final Map<Kind, AuditFiles> files = new EnumMap<>(Kind.class);
  private long lastId;
  private boolean failing;

  AuditLog(Path folder, InstantSource clock, int entriesPerFile) throws IOException {
    this.clock = clock;
    Files.createDirectories(folder);
    for (Kind kind : Kind.values()) {
      AuditFiles ofKind = new AuditFiles(folder, kind, entriesPerFile);
      files.put(kind, ofKind);
      lastId = Math.max(lastId, ofKind.lastId());
    }
  }

  /** Opens the log in the data folder. A failure's message is a line for the operator. */
  public static AuditLog open(Path dataDir, InstantSource clock) throws IOException {
    Path folder = dataDir.resolve("audit");
    try {
      return new AuditLog(folder, clock, ENTRIES_PER_FILE);
    } catch (IOException e) {
      throw new IOException(
          "Cannot use the audit log in %s (%s). Let this user write that folder, or move it away."
              .formatted(folder, e.getMessage()),
          e);
    }
  }

  /** Notes an action that did not come by HTTP. */
  public void add(String user, String action, String outcome) {
    add(Kind.CHANGES, user, null, action, outcome);
  }

  /** Notes a change of the configuration that did not come by HTTP. */
  public void add(String user, String action, String outcome, Account account) {
    add(Kind.CHANGES, user, null, action, outcome, account);
  }

  void add(
      Kind kind, @Nullable String user, @Nullable String address, String action, String outcome) {
    add(kind, user, address, action, outcome, null);
  }

  /** A full disk must not keep an operator from acting, so the entry then goes to the log. */
  synchronized void add(
      Kind kind,
      @Nullable String user,
      @Nullable String address,
      String action,
      String outcome,
      @Nullable Account account) {
    AuditEntry entry =
        new AuditEntry(
            ++lastId,
            clock.instant().truncatedTo(ChronoUnit.MILLIS).toString(),
            user == null ? null : plain(user),
            address,
            plain(action),
            plain(outcome),
            account == null ? null : plain(account.summary()),
            account == null ? null : account.changes().stream().map(AuditLog::plain).toList());
    try {
      Objects.requireNonNull(files.get(kind)).append(entry);
      failing = false;
    } catch (IOException e) {
      if (!failing || kind == Kind.CHANGES) {
        LOG.error("Cannot write the audit log ({}): {}", e, entry);
      }
      failing = true;
    }
  }

  /** The newest entries whose id is below {@code before}. */
  public synchronized AuditPage page(long before, int limit) throws IOException {
    List<AuditEntry> found = new ArrayList<>();
    for (AuditFiles ofKind : files.values()) {
      found.addAll(ofKind.before(before, limit + 1));
    }
    found.sort(Comparator.comparingLong(AuditEntry::id).reversed());
    return found.size() > limit
        ? new AuditPage(List.copyOf(found.subList(0, limit)), found.get(limit - 1).id())
        : new AuditPage(found, null);
  }

  private static String plain(String text) {
    String cut = text.length() > LONGEST_TEXT ? text.substring(0, LONGEST_TEXT) + "..." : text;
    return UNPRINTABLE.matcher(cut).replaceAll("?");
  }
}
