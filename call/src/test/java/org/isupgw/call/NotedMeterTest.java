package org.isupgw.call;

import static org.assertj.core.api.Assertions.assertThat;

import org.isupgw.db.CallRecord;
import org.isupgw.db.RecordText;
import org.junit.jupiter.api.Test;

/**
 * A charged call as a journal or a pair's table has it. This text is stored, and is never edited.
 */
class NotedMeterTest {
  private static final String METER =
      """
      {"shares":[{"operator":"","billed":{"settled":{"money":"0.15","currency":"EUR"},\
      "source":"BAND","tariff":{"unit":{"currency":"EUR"},"current":{"attempt":"0","setUp":"0.15",\
      "sequence":[{"price":"0.6","per":60000,"step":1000,"duration":0}]}},"hold":"NONE",\
      "run":{"origin":1772359200000,"from":1772359200000},"answered":true,"setUpCharged":true}}]}\
      """;
  private static final String NOTE =
      """
      {"id":"c1","node":"","sequence":0,"recordType":"interrupted","durationMs":0,\
      "setupTime":"2026-03-01T10:00:00.000Z","answerTime":"2026-03-01T10:00:00.000Z",\
      "releaseTime":"2026-03-01T10:00:00.000Z",\
      "details":{"charge":"0.15","currency":"EUR","chargeSource":"band"},"meter":"%s"}\
      """;

  @Test
  void theChargeGrowsWithTheRecordHoweverOftenItIsLengthened() {
    CallRecord noted = RecordText.read(NOTE.formatted(METER.replace("\"", "\\\"")));
    assertThat(noted.lengthened(30_000).details()).containsEntry("charge", "0.45");
    assertThat(noted.lengthened(30_000).lengthened(500).details()).containsEntry("charge", "0.46");
  }

  @Test
  void aDamagedMeterCostsNeitherTheRecordNorWhatWasCharged() {
    CallRecord longer = RecordText.read(NOTE.formatted("{")).lengthened(30_000);
    assertThat(longer.durationMs()).isEqualTo(30_000);
    assertThat(longer.details()).containsEntry("charge", "0.15");
  }
}
