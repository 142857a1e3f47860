package org.isupgw.db;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringReader;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExportFormatTest {
  private static final String HEADER =
      "id,calling,called,setupTime,answerTime,releaseTime,durationMs,cause,sipStatus,releasedBy,"
          + "trunkGroup,cic,peer,callId,node,sequence,direction,from,to,callingRestricted,"
          + "alertTime,causeLocation,reason,details,"
          + "recordType,attemptTime,attempts,callingReceived,callingReceivedNature,calledReceived,"
          + "calledReceivedNature,callingSent,callingSentNature,calledSent,calledSentNature,presentation,"
          + "category,bearer,redirecting,originalCalled,diversionReason,diversionRestricted,chargeBand,"
          + "route,destination,charge,currency,pulses,chargeSource,"
          + "chargingId,origIoi,termIoi,locationNumber,originatingTgrp,originatingTrunkContext\r\n";

  @Test
  void csvHasItsColumnsInTheReleasedOrder() throws IOException {
    assertThat(export(ExportFormat.CSV)).isEqualTo(HEADER);
    assertThat(export(ExportFormat.CSV, Calls.diverted(), Calls.bare(2)))
        .isEqualTo(
            HEADER
                + "c1,+4930123456,+3612345678,2026-03-01T12:00:00.000Z,2026-03-01T12:00:05.000Z,"
                + "2026-03-01T12:01:05.250Z,60250,16,200,caller,Köln,17,core,a1@host,gw1,7,"
                + "isup-to-sip,Köln,core,true,2026-03-01T12:00:01.000Z,user,"
                + "\"The caller hung up, \"\"normally\"\".\","
                + "\"{\"\"zone\"\":\"\"2\"\",\"\"band\"\":\"\"7\"\",\"\"chargeBand\"\":\"\"5\"\"}\","
                + "interrupted,2026-03-01T12:00:00.020Z,2,30123456,3,3612345678,4,030123456,2,12345678,1,"
                + "restricted,10,speech,+4940777888,+4989555666,user busy,true,5,,,,,,,,,,,,\r\n"
                + "c2,,,2026-03-01T12:00:02.000Z,,,0,,,,,,,,gw1,7,,,,false,,,,,"
                + "final,,0,,,,,,,,,,,,,,,false,,,,,,,,,,,,,\r\n");
  }

  @Test
  void theRouteAndItsDestinationHaveColumns() throws IOException {
    CallRecord call =
        Calls.bare(2).withDetails(Map.of("route", "night", "destination", "Köln, fixed"));
    assertThat(export(ExportFormat.CSV, call)).endsWith(",night,\"Köln, fixed\",,,,,,,,,,\r\n");
    assertThat(export(ExportFormat.JSONL, call))
        .contains("\"route\":\"night\",\"destination\":\"Köln, fixed\",");
  }

  @Test
  void theChargeAndTheChargingIdAreKeptHoweverManyDetailsComeBeforeThem() throws IOException {
    CallRecord.Builder full = Calls.bare(2).toBuilder().meter("state of the meter");
    for (int i = 0; i < 70; i++) {
      full.detail("key" + i, "value");
    }
    CallRecord call =
        full.detail("charge", "0.0000001")
            .detail("currency", "EUR")
            .detail("pulses", "3")
            .detail("chargeSource", "apm")
            .detail("chargingId", "a1")
            .build();
    assertThat(export(ExportFormat.CSV, call)).endsWith(",0.0000001,EUR,3,apm,a1,,,,,\r\n");
    assertThat(export(ExportFormat.JSONL, call))
        .doesNotContain("meter")
        .contains(
            "\"charge\":\"0.0000001\",\"currency\":\"EUR\",\"pulses\":3,\"chargeSource\":\"apm\",");
    assertThat(RecordText.read(RecordText.write(call))).isEqualTo(call);
  }

  @Test
  void jsonLinesHaveEveryKeyWithNullForWhatACallLacks() throws IOException {
    assertThat(export(ExportFormat.JSONL, Calls.bare(2)))
        .isEqualTo(
            """
            {"id":"c2","calling":null,"called":null,"setupTime":"2026-03-01T12:00:02.000Z",\
            "answerTime":null,"releaseTime":null,"durationMs":0,"cause":null,"sipStatus":null,\
            "releasedBy":null,"trunkGroup":null,"cic":null,"peer":null,"callId":null,\
            "node":"gw1","sequence":7,"direction":null,"from":null,"to":null,\
            "callingRestricted":false,"alertTime":null,"causeLocation":null,"reason":null,\
            "details":{},"recordType":"final","attemptTime":null,"attempts":0,\
            "callingReceived":null,"callingReceivedNature":null,"calledReceived":null,\
            "calledReceivedNature":null,"callingSent":null,"callingSentNature":null,\
            "calledSent":null,"calledSentNature":null,"presentation":null,"category":null,\
            "bearer":null,"redirecting":null,"originalCalled":null,"diversionReason":null,\
            "diversionRestricted":false,"chargeBand":null,"route":null,"destination":null,\
            "charge":null,"currency":null,"pulses":null,"chargeSource":null,\
            "chargingId":null,"origIoi":null,"termIoi":null,"locationNumber":null,\
            "originatingTgrp":null,"originatingTrunkContext":null}
            """);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "+4930|+4930",
        "030|030",
        "a-b@c|a-b@c",
        "=1+1|'=1+1",
        "+1+1|'+1+1",
        "-2|'-2",
        "@SUM(A1)|'@SUM(A1)",
        "` =1`|' =1",
        "x;=1|x;'=1",
        "\"=1\"|'\"=1\""
      })
  void textCellsCannotBeFormulas(String text, String cell) throws IOException {
    String csv =
        export(ExportFormat.CSV, CallRecord.builder("c", Calls.NOON).calling(text).build());

    assertThat(CSVFormat.RFC4180.parse(new StringReader(csv)).getRecords().get(1).get(1))
        .isEqualTo(cell);
  }

  private static String export(ExportFormat format, CallRecord... calls) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    format.write(Stream.of(calls).map(call -> new StoredRecord("gw1", 7, call)), out);
    return out.toString(UTF_8);
  }
}
