package org.isupgw.config;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.PointCode;

/**
 * The gateway as a service switching point. Numbers are written as routes see them.
 *
 * @param ssn our own subsystem number
 * @param globalTitle our own
 * @param detectionPoints 4, 5 or 6 for each cause that has one, with the defaults filled in
 * @param announcements the media gateway's name for an elementaryMessageID
 * @param tones by toneID, with the defaults filled in
 * @param resources the media gateway that plays to SIP callers; if empty, the first that can
 */
public record InConfig(
    int ssn,
    Optional<GlobalTitle> globalTitle,
    List<Scp> scps,
    Triggers triggers,
    Map<String, Table> tables,
    Map<CauseValue, Integer> detectionPoints,
    Map<Integer, String> announcements,
    Map<Integer, Tone> tones,
    Optional<String> resources) {
  public InConfig {
    scps = List.copyOf(scps);
    tables = Map.copyOf(tables);
    detectionPoints = Map.copyOf(detectionPoints);
    announcements = Map.copyOf(announcements);
    tones = Map.copyOf(tones);
  }

  /** The trigger with the longest prefix among those for calls from that trunk group or peer. */
  public Optional<Trigger> trigger(String from, String called) {
    return triggers.find(from, called);
  }

  /** Whether further digits could bring the number to a trigger with a longer prefix. */
  public boolean mayTriggerLater(String from, String called) {
    return triggers.mayFindLater(from, called);
  }

  public Optional<Scp> scp(String name) {
    return scps.stream().filter(scp -> scp.name().equals(name)).findFirst();
  }

  /** What a release from the called side meets before answer: originating DP 4, 5 or 6. */
  public OptionalInt detectionPoint(CauseValue cause) {
    Integer point = detectionPoints.get(cause);
    return point == null ? OptionalInt.empty() : OptionalInt.of(point);
  }

  /** The media gateway's name for an elementaryMessageID: the number, unless another is given. */
  public String announcement(int id) {
    return announcements.getOrDefault(id, Integer.toString(id));
  }

  public Optional<Tone> tone(int id) {
    return Optional.ofNullable(tones.get(id));
  }

  /**
   * An international E.164 number as an SCCP address.
   *
   * @param digits without the plus sign
   */
  public record GlobalTitle(String digits, int translationType) {}

  /**
   * A service control point.
   *
   * @param pointCode its own, or with a global title that of the STP that translates
   * @param applicationContext the arcs of the generic context's object identifier; empty for ETSI's
   * @param routesOf whose routes the calls that it initiates take; if empty, it may initiate none
   */
  public record Scp(
      String name,
      NetworkConfig network,
      PointCode pointCode,
      int ssn,
      Optional<GlobalTitle> globalTitle,
      boolean dialoguePortion,
      List<Integer> applicationContext,
      Optional<String> routesOf) {
    public Scp {
      applicationContext = List.copyOf(applicationContext);
    }

    public NetworkConfig.Destination destination() {
      return network.destination(pointCode);
    }
  }

  /**
   * Which calls are IN calls, and who decides on them. It has either an SCP or a table.
   *
   * @param label where it stands in the file
   * @param from trunk groups and peers; empty for all
   * @param detectionPoint 2, 3 or 12
   * @param digits ask as soon as the number has so many, not counting a plus sign
   * @param assist the prefix is the address of our own resources (ETR 164, 9.5.4)
   * @param guard how long the SCP may take over an instruction
   * @param defaultRelease the cause when the SCP fails; if empty, the call continues
   */
  public record Trigger(
      String label,
      String prefix,
      int serviceKey,
      Optional<Scp> scp,
      Optional<Table> table,
      Set<String> from,
      int detectionPoint,
      OptionalInt digits,
      boolean assist,
      Duration guard,
      Optional<CauseValue> defaultRelease,
      Interactions interactions) {
    public Trigger {
      from = Set.copyOf(from);
    }
  }

  /**
   * The service interaction indicators of ETR 164, annex C.
   *
   * @param suspend T-SUS; if empty, as long as T6
   */
  public record Interactions(
      boolean diversionAllowed,
      boolean offeringAllowed,
      boolean conferenceAtDestination,
      boolean conferenceAtOrigin,
      Optional<Duration> suspend,
      boolean bothway,
      ConnectedNumber connectedNumber,
      boolean transferNotification,
      boolean diversionNotification) {
    /** The defaults of tables C.1 and C.2. */
    public static final Interactions DEFAULT =
        new Interactions(
            true,
            false,
            true,
            true,
            Optional.of(Duration.ZERO),
            true,
            ConnectedNumber.CALLED_IN_NUMBER,
            true,
            true);
  }

  /** What the caller learns of the number that answered. */
  public enum ConnectedNumber {
    PASS,
    RESTRICT,
    CALLED_IN_NUMBER
  }

  /** The tones that a media gateway can play. */
  public enum Tone {
    RINGING,
    BUSY,
    CONGESTION,
    SPECIAL_INFORMATION
  }

  /** How an attempt can end before answer: at DP 5, 6 and 4. */
  public enum Outcome {
    BUSY,
    NO_ANSWER,
    FAILURE
  }

  /**
   * One translation of a local table.
   *
   * @param number the whole dialled number, or its start
   * @param to tried in this order; never empty
   * @param noAnswer how long a destination may ring before it counts as not answering
   */
  public record Row(
      String number,
      boolean isPrefix,
      List<String> to,
      Optional<Duration> noAnswer,
      Set<Outcome> tryNextOn) {
    public Row {
      to = List.copyOf(to);
      tryNextOn = Set.copyOf(tryNextOn);
    }

    /** Where a call goes whose dialled number found this row. What follows a prefix is kept. */
    public List<String> destinations(String dialled) {
      String rest = isPrefix ? dialled.substring(number.length()) : "";
      return to.stream().map(start -> start + rest).toList();
    }
  }

  /** A local table, which stands in for an SCP. */
  public static final class Table {
    private final String name;
    private final List<Row> rows;
    private final Map<String, Row> numbers = new HashMap<>();
    private final Prefixes<Row> prefixes;

    public Table(String name, List<Row> rows) {
      this.name = name;
      this.rows = List.copyOf(rows);
      Map<String, Row> starts = new HashMap<>();
      rows.forEach(row -> (row.isPrefix() ? starts : numbers).putIfAbsent(row.number(), row));
      prefixes = Prefixes.of(starts);
    }

    public String name() {
      return name;
    }

    public List<Row> rows() {
      return rows;
    }

    /** The row for just this number, or else the one with the longest prefix. */
    public Optional<Row> row(String called) {
      return Optional.ofNullable(numbers.get(called)).or(() -> prefixes.longest(called));
    }
  }

  /** All triggers, arranged so that finding one does not take longer the more there are. */
  public static final class Triggers {
    /** No trunk group or peer has this name. */
    private static final String ANYONE = "";

    private final List<Trigger> all;
    private final Map<String, Prefixes<Trigger>> bySource = new HashMap<>();
    private final Map<String, Set<String>> unfinished = new HashMap<>();

    public Triggers(List<Trigger> all) {
      this.all = List.copyOf(all);
      Map<String, Map<String, Trigger>> sorted = new HashMap<>();
      for (Trigger trigger : all) {
        List<String> starts = new ArrayList<>();
        for (int length = 0; length < trigger.prefix().length(); length++) {
          starts.add(trigger.prefix().substring(0, length));
        }
        for (String source : trigger.from().isEmpty() ? Set.of(ANYONE) : trigger.from()) {
          sorted.computeIfAbsent(source, s -> new HashMap<>()).put(trigger.prefix(), trigger);
          unfinished.computeIfAbsent(source, s -> new HashSet<>()).addAll(starts);
        }
      }
      sorted.forEach((source, triggers) -> bySource.put(source, Prefixes.of(triggers)));
    }

    /** In the order of the file. */
    public List<Trigger> all() {
      return all;
    }

    /** With the same prefix, a trigger that names the source goes before one that names none. */
    private Optional<Trigger> find(String from, String called) {
      Optional<Trigger> own = longest(from, called);
      int toBeat = own.isPresent() ? own.get().prefix().length() : -1;
      return longest(ANYONE, called).filter(any -> any.prefix().length() > toBeat).or(() -> own);
    }

    private Optional<Trigger> longest(String source, String called) {
      Prefixes<Trigger> prefixes = bySource.get(source);
      return prefixes == null ? Optional.empty() : prefixes.longest(called);
    }

    private boolean mayFindLater(String from, String called) {
      return unfinished.getOrDefault(from, Set.of()).contains(called)
          || unfinished.getOrDefault(ANYONE, Set.of()).contains(called);
    }
  }
}
