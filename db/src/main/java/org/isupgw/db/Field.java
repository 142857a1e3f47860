package org.isupgw.db;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The fields of a record, in the order of export. The keys are those of the journal and the
 * exports, on which billing scripts depend: add at the end, and rename nothing. A field that can
 * hold a number must be known to {@link Withheld}.
 */
enum Field {
  ID("id", "id", r -> r.call().id()),
  CALLING("calling", "calling_number", r -> r.call().calling()),
  CALLED("called", "called_number", r -> r.call().called()),
  SETUP_TIME("setupTime", "setup_time", r -> r.call().setupTime()),
  ANSWER_TIME("answerTime", "answer_time", r -> r.call().answerTime()),
  RELEASE_TIME("releaseTime", "release_time", r -> r.call().releaseTime()),
  DURATION_MS("durationMs", "duration_ms", r -> r.call().durationMs()),
  CAUSE("cause", "cause", r -> r.call().cause()),
  SIP_STATUS("sipStatus", "sip_status", r -> r.call().sipStatus()),
  RELEASED_BY("releasedBy", "released_by", r -> r.call().releasedBy()),
  TRUNK_GROUP("trunkGroup", "trunk_group", r -> r.call().trunkGroup()),
  CIC("cic", "cic", r -> r.call().cic()),
  PEER("peer", "peer", r -> r.call().peer()),
  CALL_ID("callId", "call_id", r -> r.call().callId()),
  NODE("node", "node", StoredRecord::node),
  SEQUENCE("sequence", "seq", StoredRecord::sequence),
  DIRECTION("direction", "direction", r -> r.call().direction()),
  FROM("from", "from_name", r -> r.call().from()),
  TO("to", "to_name", r -> r.call().to()),
  CALLING_RESTRICTED("callingRestricted", "calling_restricted", r -> r.call().callingRestricted()),
  ALERT_TIME("alertTime", "alert_time", r -> r.call().alertTime()),
  CAUSE_LOCATION("causeLocation", "cause_location", r -> r.call().causeLocation()),
  REASON("reason", "reason", r -> r.call().reason()),
  DETAILS("details", "details", r -> r.call().details()),
  RECORD_TYPE("recordType", "record_type", r -> r.call().type().word()),
  ATTEMPT_TIME("attemptTime", "attempt_time", r -> r.call().attemptTime()),
  ATTEMPTS("attempts", "attempts", r -> r.call().attempts()),
  CALLING_RECEIVED("callingReceived", "calling_received", r -> r.call().received().calling()),
  CALLING_RECEIVED_NATURE(
      "callingReceivedNature", "calling_received_nature", r -> r.call().received().callingNature()),
  CALLED_RECEIVED("calledReceived", "called_received", r -> r.call().received().called()),
  CALLED_RECEIVED_NATURE(
      "calledReceivedNature", "called_received_nature", r -> r.call().received().calledNature()),
  CALLING_SENT("callingSent", "calling_sent", r -> r.call().sent().calling()),
  CALLING_SENT_NATURE(
      "callingSentNature", "calling_sent_nature", r -> r.call().sent().callingNature()),
  CALLED_SENT("calledSent", "called_sent", r -> r.call().sent().called()),
  CALLED_SENT_NATURE("calledSentNature", "called_sent_nature", r -> r.call().sent().calledNature()),
  PRESENTATION("presentation", "presentation", r -> r.call().presentation()),
  CATEGORY("category", "category", r -> r.call().category()),
  BEARER("bearer", "bearer", r -> r.call().bearer()),
  REDIRECTING("redirecting", "redirecting", r -> r.call().diversion().redirecting()),
  ORIGINAL_CALLED("originalCalled", "original_called", r -> r.call().diversion().originalCalled()),
  DIVERSION_REASON("diversionReason", "diversion_reason", r -> r.call().diversion().reason()),
  DIVERSION_RESTRICTED(
      "diversionRestricted", "diversion_restricted", r -> r.call().diversion().restricted()),
  CHARGE_BAND("chargeBand", "charge_band", r -> r.call().chargeBand()),
  ROUTE("route"),
  DESTINATION("destination"),
  CHARGE(ChargeDetails.CHARGE),
  CURRENCY(ChargeDetails.CURRENCY),
  PULSES(ChargeDetails.PULSES, "", r -> ChargeDetails.pulses(r.call())),
  CHARGE_SOURCE(ChargeDetails.SOURCE),
  CHARGING_ID(ImsDetails.CHARGING_ID),
  ORIG_IOI(ImsDetails.ORIG_IOI),
  TERM_IOI(ImsDetails.TERM_IOI),
  LOCATION_NUMBER(ImsDetails.LOCATION_NUMBER),
  ORIGINATING_TGRP(PeerDetails.ORIGINATING_TGRP),
  ORIGINATING_TRUNK_CONTEXT(PeerDetails.ORIGINATING_CONTEXT);

  /** Those that the journal and the database hold. */
  static final List<Field> STORED = Stream.of(values()).filter(f -> !f.column.isEmpty()).toList();

  private final String key;
  private final String column;

  @SuppressWarnings("ImmutableEnumChecker") // The lambdas above hold no state.
  private final Function<StoredRecord, @Nullable Object> getter;

  Field(String key, String column, Function<StoredRecord, @Nullable Object> getter) {
    this.key = key;
    this.column = column;
    this.getter = getter;
  }

  /**
   * A detail that the exports repeat. A column for it would have H2 copy the whole table at the
   * upgrade, and shut out the older member of a pair.
   */
  Field(String detail) {
    this(detail, "", r -> r.call().details().get(detail));
  }

  String key() {
    return key;
  }

  String column() {
    return column;
  }

  /** A String, Integer, Long, Boolean, Instant or Map; null where the call lacks it. */
  @Nullable Object of(StoredRecord record) {
    return getter.apply(record);
  }
}
