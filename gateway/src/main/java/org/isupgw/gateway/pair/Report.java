package org.isupgw.gateway.pair;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.isupgw.console.pair.PairStatus.PairRole;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What a member tells the other through the database, as JSON. A neighbouring release reads it too,
 * so a component may be added, and none renamed.
 *
 * @param process tells two processes apart that have one member's name
 * @param count rises with each report of that process
 * @param unfit why a takeover would not go well now, as a clause; null if it would
 * @param oldest with {@code newest}, the versions of the saved state that it reads
 * @param writes the version of the states that an active member has written
 * @param asks the epoch whose owner is asked to switch over; else 0
 */
record Report(
    String member,
    String process,
    long count,
    String version,
    PairRole role,
    @Nullable String unfit,
    long lagMs,
    int savedCalls,
    int oldest,
    int newest,
    int writes,
    Map<String, String> fingerprint,
    long asks) {
  private static final Logger LOG = LoggerFactory.getLogger(Report.class);
  private static final ObjectMapper JSON =
      new ObjectMapper().disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  static Optional<Report> read(String text) {
    try {
      return Optional.of(JSON.readValue(text, Report.class));
    } catch (JsonProcessingException e) {
      LOG.debug("A member's report cannot be read, so it counts as absent", e);
      return Optional.empty();
    }
  }

  String write() throws IOException {
    return JSON.writeValueAsString(this);
  }

  /** The latest version of the saved state that both members know. */
  Optional<Integer> commonVersion(int ownOldest, int ownNewest) {
    return Optional.of(Math.min(newest, ownNewest))
        .filter(common -> common >= Math.max(oldest, ownOldest));
  }

  /** The parts of the configuration that differ from those of this member. */
  List<String> differences(Map<String, String> own) {
    return Stream.concat(own.keySet().stream(), fingerprint.keySet().stream())
        .filter(part -> !Objects.equals(own.get(part), fingerprint.get(part)))
        .distinct()
        .sorted()
        .toList();
  }
}
