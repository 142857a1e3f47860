package org.isupgw.gateway.pair;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isupgw.call.core.Adoption;
import org.isupgw.db.CallRecord;
import org.isupgw.db.RecordType;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SurmisesTest {
  private static final Instant LAST_SIGN = Instant.ofEpochSecond(100);

  private final List<CallRecord> journal = new ArrayList<>();
  private final Surmises surmises = new Surmises(journal::add);

  @BeforeEach
  void adopt() {
    surmises.doubt(
        List.of(
            left("gone", RecordType.INTERRUPTED),
            left("up", RecordType.INTERRUPTED),
            left("released", RecordType.FINAL)));
  }

  @Test
  void onlyARecordThatEndsAtTheLastSignOfLifeWaits() {
    assertThat(surmises.takes(record("up", RecordType.FINAL, LAST_SIGN.plusSeconds(2)))).isFalse();
    assertThat(surmises.takes(record("released", RecordType.FINAL, LAST_SIGN))).isFalse();
    assertThat(surmises.takes(record("new", RecordType.FINAL, LAST_SIGN))).isFalse();
    assertThat(surmises.takes(record("gone", RecordType.FINAL, LAST_SIGN))).isTrue();
    assertThat(journal).isEmpty();

    surmises.settle();
    surmises.settle();
    assertThat(journal).map(CallRecord::id).containsExactly("gone");
  }

  @Test
  void noneWaitsOnceTheOtherMemberHasDelivered() {
    surmises.settle();
    assertThat(surmises.takes(record("gone", RecordType.FINAL, LAST_SIGN))).isFalse();
  }

  private static Adoption.Left left(String id, RecordType type) {
    return new Adoption.Left(record(id, type, LAST_SIGN), Optional.empty(), Duration.ZERO);
  }

  private static CallRecord record(String id, RecordType type, Instant end) {
    return CallRecord.builder(id, Instant.EPOCH).type(type).releaseTime(end).build();
  }
}
