package org.isupgw.config;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Reads from a circuits entry which span and timeslot each of its CICs has. */
final class Channels {
  static final int TIMESLOTS = 32;
  private static final int LAST_SPAN = 9999;
  private static final List<Integer> EVERY = IntStream.range(0, TIMESLOTS).boxed().toList();

  /** The mend for a CIC on timeslot 0. */
  static final String OFF_FRAMING =
      "leave that CIC out, or let the CICs skip it, as in timeslots: 1-31";

  /** A CIC and its place. */
  record Channel(int cic, int span, int timeslot) {
    String describe() {
      return "CIC %d is timeslot %d of span %d".formatted(cic, timeslot, span);
    }
  }

  private final Value spanKey;
  private final Value timeslotKey;
  private final Value timeslotsKey;

  Channels(Section entry) {
    spanKey = either(entry, "span", "firstSpan");
    timeslotKey = either(entry, "timeslot", "firstTimeslot");
    timeslotsKey = entry.optional("timeslots");
  }

  /** Whether the entry has a mapping of its own. */
  boolean areGiven() {
    return spanKey.isPresent() || timeslotKey.isPresent() || timeslotsKey.isPresent();
  }

  /** None if the entry is wrong. The CICs are ascending. */
  List<Channel> of(List<Integer> cics) {
    Optional<Integer> span = spanKey.as(Parsers.integer(0, LAST_SPAN));
    Optional<Integer> timeslot = timeslotKey.as(Parsers.integer(0, TIMESLOTS - 1));
    List<Integer> used =
        timeslotsKey.isPresent() ? Parsers.numbers(timeslotsKey, 0, TIMESLOTS - 1) : EVERY;
    if (cics.isEmpty()
        || used.isEmpty()
        || span.isPresent() != spanKey.isPresent()
        || timeslot.isPresent() != timeslotKey.isPresent()) {
      return List.of();
    }
    int first = cics.get(0);
    if (!areGiven()) {
      return byDistance(cics, first);
    }
    if (span.isEmpty() && first >= TIMESLOTS) {
      spanKey.error("missing", "say on which span CIC %d is, as in span: 0".formatted(first));
      return List.of();
    }
    if (timeslot.isEmpty() && !timeslotsKey.isPresent() && first % TIMESLOTS != 1) {
      timeslotKey.error(
          "CIC %d could be timeslot 1 or %d".formatted(first, first % TIMESLOTS),
          "say which, as in timeslot: 1");
      return List.of();
    }
    int start = timeslot.orElse(timeslotsKey.isPresent() ? used.get(0) : 1);
    if (!used.contains(start)) {
      timeslotKey.error(start + " is not among timeslots", "give the timeslot of CIC " + first);
      return List.of();
    }
    List<Channel> offset = byDistance(cics, span.orElse(0) * TIMESLOTS + start);
    return timeslotsKey.isPresent() ? inTurn(cics, used, offset) : offset;
  }

  private static List<Channel> byDistance(List<Integer> cics, int start) {
    int offset = start - cics.get(0);
    return cics.stream()
        .map(cic -> new Channel(cic, (cic + offset) / TIMESLOTS, (cic + offset) % TIMESLOTS))
        .toList();
  }

  /**
   * Each CIC takes the next timeslot in use. A gap in the CICs may or may not leave timeslots out,
   * and a wrong guess would cross all the calls after it, unless it is the gap that the timeslots
   * have themselves.
   */
  private List<Channel> inTurn(List<Integer> cics, List<Integer> used, List<Channel> offset) {
    List<Channel> channels = new ArrayList<>();
    int index = offset.get(0).span() * used.size() + used.indexOf(offset.get(0).timeslot());
    for (int cic : cics) {
      channels.add(new Channel(cic, index / used.size(), used.get(index % used.size())));
      index++;
    }
    Optional<Integer> afterGap =
        IntStream.range(1, cics.size())
            .filter(i -> cics.get(i) != cics.get(i - 1) + 1)
            .mapToObj(cics::get)
            .findFirst();
    if (afterGap.isPresent() && !channels.equals(offset)) {
      timeslotsKey.error(
          "the gap before CIC %d may or may not leave timeslots out".formatted(afterGap.get()),
          "give each run of CICs an entry of its own, with its span and timeslot");
      return List.of();
    }
    return channels;
  }

  private static Value either(Section entry, String key, String alias) {
    Value value = entry.optional(key);
    Value other = entry.optional(alias);
    if (value.isPresent() && other.isPresent()) {
      other.error("it is the same as " + key, "keep one of them");
    }
    return other.isPresent() ? other : value;
  }
}
