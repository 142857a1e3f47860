package org.isupgw.isup.service;

import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.isupgw.runtime.Saved;
import org.isupgw.runtime.Timeline;

/** What the procedures have to say in the call record. Keys come from the code, so they are few. */
final class Facts {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSX", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  @Saved private final Map<String, String> all = new LinkedHashMap<>();
  @Saved private Timeline timeline;

  Facts(ServiceTrunk trunk) {
    timeline = new Timeline(trunk.scheduler(), trunk.wallClock().instant());
  }

  /** Goes on from the facts of an adopted call, and on its time line. */
  void restore(Map<String, String> saved, Timeline ofCall) {
    all.putAll(saved);
    timeline = ofCall;
  }

  void note(String key, Object value) {
    all.put(key, value.toString());
  }

  /** Notes a fact unless the key has one, and says whether it did. */
  boolean noteFirst(String key, Object value) {
    return all.putIfAbsent(key, value.toString()) == null;
  }

  /** Adds one to a number. */
  void count(String key) {
    note(key, get(key).map(Long::parseLong).orElse(0L) + 1);
  }

  Optional<String> get(String key) {
    return Optional.ofNullable(all.get(key));
  }

  /** Counted from the start, as the record's other times are, so that setting the clock is safe. */
  String now() {
    return TIME.format(timeline.now());
  }

  Timeline timeline() {
    return timeline;
  }

  Map<String, String> all() {
    return Collections.unmodifiableMap(all);
  }
}
