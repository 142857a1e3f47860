package org.isupgw.gateway.flow;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isupgw.db.CallRecord;
import org.isupgw.db.RecordType;

/** What the {@link Ledger} demands of the records of IN calls. */
final class InRecords {
  private static final int MOST_LEGS = 16;
  private static final Pattern TRIGGER = Pattern.compile("\\+4980([0-4]).*");
  private static final Pattern ANSWER = Pattern.compile(" answerTime=(\\S+)");
  private static final Pattern LEG =
      Pattern.compile(
          "to=(\\S+) number=\\S* attemptTime=(\\S+)(?: alertTime=(\\S+))?(?: answerTime=(\\S+))?"
              + " releaseTime=(\\S+) cause=\\d+ reason=.+");

  private final Weather weather;

  /** The calls whose SCP was to get an InitialDP, by service key. */
  private final Map<Integer, Integer> triggered = new TreeMap<>();

  InRecords(Weather weather) {
    this.weather = weather;
  }

  static boolean isIn(CallRecord record) {
    return record.details().containsKey("serviceKey") || isInitiated(record);
  }

  static boolean isInitiated(CallRecord record) {
    return record.direction().startsWith("in-");
  }

  /** Whether the caller of a call in progress is through to a callee who has answered. */
  static boolean isThrough(CallRecord record) {
    List<String> legs = legs(record);
    String last = legs.isEmpty() ? "" : legs.get(legs.size() - 1);
    return !isInitiated(record)
        && record.answerTime() != null
        && last.contains(" answerTime=")
        && !last.contains(" releaseTime=")
        && !isTemporary(last);
  }

  /** When the present callee answered. In an IN call that can be long after the call's answer. */
  static Instant throughSince(CallRecord record) {
    List<String> legs = legs(record);
    Matcher last = ANSWER.matcher(legs.isEmpty() ? "" : legs.get(legs.size() - 1));
    return last.find() ? Instant.parse(last.group(1)) : record.answerTime();
  }

  void check(CallRecord record) {
    String key = record.details().get("serviceKey");
    Matcher trigger = TRIGGER.matcher(Objects.toString(record.called()));
    boolean dialled = weather.intelligent && !isInitiated(record) && trigger.matches();
    String due = dialled ? "" + RandomIn.serviceKey(Integer.parseInt(trigger.group(1))) : null;
    boolean refusedEarlier = key == null && record.attempts() == 0 && record.answerTime() == null;
    Check.RECORDS.that(
        refusedEarlier || Objects.equals(key, due), record.id(), "has the service key " + key);
    if (isIn(record)) {
      if (record.type() == RecordType.FINAL) {
        checkLegs(record);
      }
      count(record);
    } else if (due != null && record.type() == RecordType.INTERRUPTED) {
      // It was saved while it waited for the start, and an InitialDP waits for no write.
      triggered.merge(Integer.parseInt(due), 1, Integer::sum);
    }
  }

  /**
   * Each InitialDP has its record. Only a loss of the SCP excuses a record without one.
   *
   * @param cutShort how many calls a kill has taken before the journal knew of them
   */
  void assertMatches(Map<Integer, Integer> asked, long cutShort) {
    boolean mayLoseScp = weather.lossy || weather.startedAt > 0;
    for (int key :
        List.of(RandomIn.serviceKey(0), RandomIn.serviceKey(2), RandomIn.serviceKey(4))) {
      int sent = asked.getOrDefault(key, 0);
      int records = triggered.getOrDefault(key, 0);
      Check.RECORDS.that(
          mayLoseScp ? sent <= records + cutShort : sent == records,
          "",
          sent + " InitialDPs with service key " + key + " have " + records + " records");
    }
  }

  private static void checkLegs(CallRecord record) {
    List<Instant> times = new ArrayList<>(List.of(record.setupTime()));
    List<String> legs = legs(record);
    int routed = 0;
    for (String leg : legs) {
      Matcher fields = LEG.matcher(leg);
      Check.RECORDS.that(fields.matches(), record.id(), "has the leg " + leg);
      routed += fields.group(1).equals("-") ? 0 : 1;
      Stream.of(2, 3, 4, 5)
          .map(fields::group)
          .filter(Objects::nonNull)
          .forEach(time -> times.add(Instant.parse(time)));
    }
    times.add(record.releaseTime());
    Check.RECORDS.that(
        times.equals(times.stream().sorted().toList()), record.id(), "has legs out of order");
    Check.RECORDS.that(
        routed == record.attempts() || legs.size() == MOST_LEGS,
        record.id(),
        "has " + routed + " routed legs for " + record.attempts() + " attempts");
  }

  private void count(CallRecord record) {
    Map<String, String> details = record.details();
    String outcome = details.getOrDefault("inOutcome", "decided");
    weather.count("IN calls");
    weather.count("IN " + outcome);
    if (details.containsKey("serviceKey") && List.of("decided", "default").contains(outcome)) {
      triggered.merge(Integer.parseInt(details.get("serviceKey")), 1, Integer::sum);
    }
    List<String> legs = legs(record);
    List<String> answered = legs.stream().filter(leg -> leg.contains(" answerTime=")).toList();
    countIf(!answered.isEmpty(), "IN answered " + record.direction());
    countIf(!answered.isEmpty() && details.containsKey("table"), "IN answered by table");
    countIf(answered.isEmpty() && record.answerTime() != null, "IN answered by a resource");
    countIf(answered.stream().anyMatch(InRecords::isTemporary), "IN temporary connection");
    countIf(!answered.isEmpty() && legs.indexOf(answered.get(0)) < legs.size() - 1, "IN follow-on");
    countIf(outcome.equals("default") && record.attempts() > 0, "IN default with a leg");
    countIf(details.containsKey("chargingInformation1"), "IN charged");
  }

  private void countIf(boolean happened, String what) {
    if (happened) {
      weather.count(what);
    }
  }

  private static boolean isTemporary(String leg) {
    return leg.contains(RandomOperations.ASSISTING + " attemptTime=");
  }

  private static List<String> legs(CallRecord record) {
    List<String> legs = new ArrayList<>();
    while (record.details().containsKey("leg" + (legs.size() + 1))) {
      legs.add(record.details().get("leg" + (legs.size() + 1)));
    }
    return legs;
  }
}
