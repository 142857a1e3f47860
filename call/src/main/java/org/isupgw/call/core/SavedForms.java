package org.isupgw.call.core;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.isupgw.call.SavedCall;
import org.isupgw.call.form.Forms;
import org.isupgw.call.isup.SavedIsupLeg;
import org.isupgw.call.sip.SavedSipInvite;
import org.isupgw.call.sip.SavedSipLeg;
import org.isupgw.sip.transaction.SavedFarewell;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The stored format of what a process leaves to the next. The names of the records' components are
 * part of it, so {@code SavedFormatTest} holds them to a list. It is for any thread.
 */
public final class SavedForms {
  /** Rises with a change that a reader of this version would misread. */
  static final int VERSION = 1;

  private static final Logger LOG = LoggerFactory.getLogger(SavedForms.class);
  private static final String VERSION_KEY = "v";

  private static final Forms<SavedCall> CALL =
      new Forms<>(
          SavedCall.class,
          Map.of(
              SavedCall.Leg.class,
              List.of(SavedIsupLeg.class, SavedSipLeg.class, SavedSipInvite.class)));
  private static final Forms<SavedFarewell> FAREWELL = new Forms<>(SavedFarewell.class, Map.of());

  private SavedForms() {}

  public static ObjectNode write(SavedCall call) {
    return CALL.write(call).put(VERSION_KEY, VERSION);
  }

  public static ObjectNode write(SavedFarewell farewell) {
    return FAREWELL.write(farewell).put(VERSION_KEY, VERSION);
  }

  /** Empty, with a line in the log, if it is damaged or of a later version. */
  public static Optional<SavedCall> call(String id, JsonNode json) {
    return read(CALL, "call " + id, json);
  }

  public static Optional<SavedFarewell> farewell(JsonNode json) {
    return read(FAREWELL, "a release", json);
  }

  /** A line for each type that is stored. */
  public static List<String> describe() {
    return Stream.concat(CALL.describe().stream(), FAREWELL.describe().stream())
        .distinct()
        .sorted()
        .toList();
  }

  private static <T extends Record> Optional<T> read(Forms<T> form, String what, JsonNode json) {
    int version = json.path(VERSION_KEY).asInt();
    try {
      if (version == VERSION) {
        return Optional.of(form.read(json));
      }
      LOG.warn(
          "The saved state of {} has version {}, which this release cannot read", what, version);
    } catch (RuntimeException e) {
      LOG.warn("The saved state of {} is damaged: {}", what, e.getMessage());
    }
    return Optional.empty();
  }
}
