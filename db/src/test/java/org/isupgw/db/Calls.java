package org.isupgw.db;

import java.io.IOException;
import java.time.Instant;
import java.util.List;

/** Records for tests. */
final class Calls {
  static final Instant NOON = Instant.parse("2026-03-01T12:00:00Z");

  private Calls() {}

  /** Has every field set, each to a value of its own. */
  static CallRecord diverted() {
    return full().toBuilder()
        .type(RecordType.INTERRUPTED)
        .attemptTime(NOON.plusMillis(20))
        .attempts(2)
        .received(new Parties("30123456", 3, "3612345678", 4))
        .sent(new Parties("030123456", 2, "12345678", 1))
        .presentation("restricted")
        .category(10)
        .bearer("speech")
        .diversion(new Diversion("+4940777888", "+4989555666", "user busy", true))
        .detail("chargeBand", "5")
        .build();
  }

  /** Has the fields up to {@code details} set, each to a value of its own. */
  static CallRecord full() {
    return CallRecord.builder("c1", NOON)
        .direction("isup-to-sip")
        .from("Köln")
        .to("core")
        .calling("+4930123456")
        .callingRestricted(true)
        .called("+3612345678")
        .alertTime(NOON.plusSeconds(1))
        .answerTime(NOON.plusSeconds(5))
        .releaseTime(NOON.plusMillis(65_250))
        .cause(16)
        .causeLocation("user")
        .sipStatus(200)
        .releasedBy("caller")
        .reason("The caller hung up, \"normally\".")
        .trunkGroup("Köln")
        .cic(17)
        .peer("core")
        .callId("a1@host")
        .detail("zone", "2")
        .detail("band", "7")
        .build();
  }

  /** Has only what every record has; set up n seconds after noon. */
  static CallRecord bare(long n) {
    return CallRecord.builder("c" + n, NOON.plusSeconds(n)).build();
  }

  static List<StoredRecord> all(RecordStore store) throws IOException {
    return store.query(null, null).toList();
  }

  /** Such as "1:c1": sequence number and id. */
  static List<String> summary(RecordStore store) throws IOException {
    return all(store).stream().map(r -> r.sequence() + ":" + r.call().id()).toList();
  }
}
