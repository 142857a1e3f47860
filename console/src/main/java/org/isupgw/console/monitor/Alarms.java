package org.isupgw.console.monitor;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/** The alarms that stand and those that did. For any thread; no method waits for the disk. */
public final class Alarms implements AutoCloseable {
  static final int HISTORY = 1000;

  /** A fault that returns within this time takes up its last alarm again. */
  static final Duration FLAPPING = Duration.ofMinutes(10);

  private static final Logger LOG = LoggerFactory.getLogger(Alarms.class);
  private static final int LONGEST_TEXT = 500;
  private static final int ALWAYS_LOGGED = 4;
  private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");

  /** Active alarms, the most urgent first, and cleared ones, the latest first. */
  public record AlarmList(List<Alarm> active, List<Alarm> history) {}

  private final InstantSource clock;
  private final Map<String, Alarm> active = new HashMap<>();
  private final Deque<Alarm> history = new ArrayDeque<>();

  /** The keys of the last {@link #agreeWith}, which outlive the monitor that found them. */
  private Set<String> watched = Set.of();

  private @Nullable AlarmFile file;
  private long lastId;

  /** Alarms that are kept in memory only. */
  public Alarms(InstantSource clock) {
    this.clock = clock;
  }

  /**
   * Alarms with a history in the data folder. Those that stood at the last stop count as cleared
   * now. Trouble with the file is itself an alarm, and no reason to carry no calls.
   */
  public static Alarms open(Path dataDir, InstantSource clock) {
    Alarms alarms = new Alarms(clock);
    AlarmFile file = new AlarmFile(dataDir, alarms);
    alarms.restore(file.read(), file);
    return alarms;
  }

  /**
   * Raises an alarm, or brings the one that stands up to date.
   *
   * @param key from the code and the configuration, never the wire, which bounds the alarms
   * @param source the part that has the fault, such as "link sg1"
   * @param text a plain sentence
   */
  public synchronized void raise(String key, Severity severity, String source, String text) {
    Alarm standing = active.get(key);
    Alarm before = standing != null ? standing : takeRecent(key);
    String plain = plain(text);
    Alarm alarm =
        before == null
            ? new Alarm(++lastId, key, severity, source, plain, now(), null, 1)
            : new Alarm(
                before.id(),
                key,
                severity,
                source,
                plain,
                before.raised(),
                null,
                before.count() + (standing == null ? 1 : 0));
    active.put(key, alarm);
    if (standing == null) {
      logRaised(alarm);
      changed();
    }
  }

  /** Clears an alarm, if it stands. */
  public synchronized void clear(String key) {
    Alarm alarm = active.remove(key);
    if (alarm != null) {
      remember(alarm.clearedAt(now()));
      LOG.atLevel(isLogged(alarm) ? Level.INFO : Level.DEBUG).log("Alarm {} is cleared", key);
      changed();
    }
  }

  /**
   * Raises the alarms of these faults, and clears those of the last call that are not among them.
   */
  synchronized void agreeWith(List<Fault> faults) {
    Set<String> keys = faults.stream().map(Fault::key).collect(Collectors.toSet());
    watched.stream().filter(key -> !keys.contains(key)).sorted().forEach(this::clear);
    watched = keys;
    faults.forEach(f -> raise(f.key(), f.severity(), f.source(), f.text()));
  }

  synchronized boolean stands(String key) {
    return active.containsKey(key);
  }

  public synchronized AlarmList list() {
    return new AlarmList(active(), List.copyOf(history));
  }

  /** The most urgent first, and among equals the newest. */
  public synchronized List<Alarm> active() {
    return active.values().stream()
        .sorted(Comparator.comparing(Alarm::severity).thenComparingLong(alarm -> -alarm.id()))
        .toList();
  }

  /** Writes the history out. */
  @Override
  public void close() {
    AlarmFile open;
    synchronized (this) {
      open = file;
      file = null;
    }
    if (open != null) {
      open.close();
    }
  }

  /** Every alarm, in the order in which {@link #restore} takes them. */
  synchronized List<Alarm> all() {
    List<Alarm> all = new ArrayList<>();
    history.descendingIterator().forEachRemaining(all::add);
    all.addAll(active());
    return all;
  }

  private synchronized void restore(List<Alarm> stored, AlarmFile from) {
    for (Alarm alarm : stored) {
      remember(alarm.cleared() == null ? alarm.clearedAt(now()) : alarm);
      lastId = Math.max(lastId, alarm.id());
    }
    file = from;
    if (stored.stream().anyMatch(alarm -> alarm.cleared() == null)) {
      changed();
    }
  }

  private void remember(Alarm cleared) {
    history.addFirst(cleared);
    if (history.size() > HISTORY) {
      history.removeLast();
    }
  }

  private @Nullable Alarm takeRecent(String key) {
    Instant since = now().minus(FLAPPING);
    for (Alarm past : history) {
      Instant cleared = past.cleared();
      if (past.key().equals(key) && cleared != null && cleared.isAfter(since)) {
        history.remove(past);
        return past;
      }
    }
    return null;
  }

  private void changed() {
    if (file != null) {
      file.saveSoon();
    }
  }

  private Instant now() {
    return clock.instant().truncatedTo(ChronoUnit.MILLIS);
  }

  private static void logRaised(Alarm alarm) {
    LOG.atLevel(isLogged(alarm) ? Level.WARN : Level.DEBUG)
        .log(
            "Alarm {} is raised ({}{}): {}",
            alarm.key(),
            alarm.severity().word(),
            alarm.count() > 1 ? ", " + alarm.count() + " times now" : "",
            alarm.text());
  }

  /** A flapping fault is logged ever more seldom: the 8th time, the 16th, and so on. */
  private static boolean isLogged(Alarm alarm) {
    return alarm.count() <= ALWAYS_LOGGED || Integer.bitCount(alarm.count()) == 1;
  }

  private static String plain(String text) {
    String cut = text.length() > LONGEST_TEXT ? text.substring(0, LONGEST_TEXT) + "..." : text;
    return CONTROL.matcher(cut).replaceAll(" ");
  }
}
