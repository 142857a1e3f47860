package org.isupgw.call.core;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.isupgw.call.SavedCall;
import org.isupgw.call.SavedHold;
import org.isupgw.call.form.Forms;
import org.isupgw.call.form.Versioned;
import org.isupgw.call.form.Versioned.Step;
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
  private static final Logger LOG = LoggerFactory.getLogger(SavedForms.class);

  /** What leads from a version to the next, for each thing that is stored. */
  private record Change(Step call, Step farewell, Step hold) {}

  /** One is appended for each change that a reader of the version before would misread. */
  private static final List<Change> CHANGES = List.of();

  private static final Versioned<SavedCall> CALL =
      new Versioned<>(
          new Forms<>(
              SavedCall.class,
              Map.of(
                  SavedCall.Leg.class,
                  List.of(SavedIsupLeg.class, SavedSipLeg.class, SavedSipInvite.class))),
          CHANGES.stream().map(Change::call).toList());
  private static final Versioned<SavedFarewell> FAREWELL =
      new Versioned<>(
          new Forms<>(SavedFarewell.class, Map.of()),
          CHANGES.stream().map(Change::farewell).toList());

  private static final Versioned<SavedHold> HOLD =
      new Versioned<>(
          new Forms<>(SavedHold.class, Map.of()), CHANGES.stream().map(Change::hold).toList());

  private SavedForms() {}

  /** The latest version that this release reads and writes. */
  public static int newest() {
    return CALL.newest();
  }

  /** The earliest version that this release reads and writes. */
  public static int oldest() {
    return Versioned.OLDEST;
  }

  public static ObjectNode write(SavedCall call) {
    return write(call, newest());
  }

  public static ObjectNode write(SavedFarewell farewell) {
    return write(farewell, newest());
  }

  /** For a reader of that version, which must lie from {@link #oldest} to {@link #newest}. */
  public static ObjectNode write(SavedCall call, int version) {
    return CALL.write(call, version);
  }

  public static ObjectNode write(SavedFarewell farewell, int version) {
    return FAREWELL.write(farewell, version);
  }

  public static ObjectNode write(SavedHold hold, int version) {
    return HOLD.write(hold, version);
  }

  /** Holds and SIP releases are kept side by side. Empty if this is none, or cannot be read. */
  public static Optional<SavedHold> hold(JsonNode json) {
    return json.has("held") ? read(HOLD, "a held circuit", json) : Optional.empty();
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
    return Stream.of(CALL, FAREWELL, HOLD)
        .flatMap(stored -> stored.form().describe().stream())
        .distinct()
        .sorted()
        .toList();
  }

  private static <T extends Record> Optional<T> read(
      Versioned<T> form, String what, JsonNode json) {
    int version = Versioned.versionOf(json);
    try {
      if (form.knows(version)) {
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
