package org.isupgw.mapping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.EVENT_INFORMATION;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isupgw.isup.BackwardCall;
import org.isupgw.isup.Cause;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.EventInformation;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Location;
import org.isupgw.isup.MessageType;
import org.isupgw.mapping.sip.SipHeaders;
import org.isupgw.mapping.sip.SipStatus;
import org.junit.jupiter.api.Test;

/** The tables of docs/interworking.md, against the code. */
class InterworkingPageTest {
  private static final Map<String, List<IsupMessage>> BACKWARD =
      Map.of(
          "ACM \"subscriber free\"", List.of(acm(BackwardCall.CalledStatus.SUBSCRIBER_FREE)),
          "ACM \"no indication\"", List.of(acm(BackwardCall.CalledStatus.NO_INDICATION)),
          "CPG \"alerting\"", List.of(cpg(EventInformation.Event.ALERTING)),
          "CPG \"progress\"", List.of(cpg(EventInformation.Event.PROGRESS)),
          "CPG \"in-band information\"", List.of(cpg(EventInformation.Event.IN_BAND_INFORMATION)),
          "CPG \"forwarded\"",
              List.of(
                  cpg(EventInformation.Event.FORWARDED_ON_BUSY),
                  cpg(EventInformation.Event.FORWARDED_ON_NO_REPLY),
                  cpg(EventInformation.Event.FORWARDED_UNCONDITIONAL)));

  @Test
  void everyCauseHasTheStatusOfItsRow() throws IOException {
    Map<String, String> rows = byKey("| cause | status |");
    for (int value = 1; value <= 127; value++) {
      Cause cause = Cause.of(new CauseValue(value), Location.PUBLIC_REMOTE);
      assertThat(ReleaseMappingTest.status(cause).toString())
          .as("cause " + value)
          .isEqualTo(rows.getOrDefault(Integer.toString(value), rows.get("any other")));
    }
  }

  @Test
  void everyStatusHasTheCauseOfItsRow() throws IOException {
    Map<String, String> rows = byKey("| status | cause |");
    for (int code = 300; code <= 699; code++) {
      Cause cause = ReleaseMappingTest.cause(new SipStatus(code), SipHeaders.NONE);
      assertThat(Integer.toString(cause.value().value()))
          .as("status " + code)
          .isEqualTo(rows.getOrDefault(Integer.toString(code), rows.get("any other")));
    }
  }

  @Test
  void everyBackwardMessageHasTheResponseOfItsRow() throws IOException {
    Map<String, String> rows = byKey("| from ISUP | to SIP |");
    assertThat(rows.keySet()).isEqualTo(BACKWARD.keySet());
    rows.forEach(
        (words, status) ->
            assertThat(BACKWARD.get(words))
                .as(words)
                .map(m -> ProgressMapping.status(m).toString())
                .containsOnly(status));
  }

  @Test
  void everyResponseHasTheMessagesOfItsRow() throws IOException {
    List<List<String>> rows = table("| from SIP | to ISUP, before any ACM | after it |");
    assertThat(rows).map(row -> row.get(0)).containsExactly("180", "181", "182, 183", "200");
    for (List<String> row : rows) {
      for (String code : row.get(0).split(", ", -1)) {
        SipStatus status = new SipStatus(Integer.parseInt(code));
        assertThat(List.of(messages(status, false), messages(status, true)))
            .isEqualTo(row.subList(1, 3));
      }
    }
  }

  private static String messages(SipStatus status, boolean acmSent) {
    return status.isSuccess()
        ? ProgressMapping.answer(acmSent).type().name()
        : ProgressMapping.progress(status, acmSent, false).stream()
            .map(InterworkingPageTest::words)
            .collect(Collectors.joining(", then "));
  }

  private static String words(IsupMessage message) {
    IsupMessage bare =
        message.type() == MessageType.ACM
            ? acm(message.get(BACKWARD_CALL).orElseThrow().get(BackwardCall.CALLED_STATUS))
            : cpg(message.get(EVENT_INFORMATION).orElseThrow().get(EventInformation.EVENT));
    return BACKWARD.keySet().stream()
        .filter(key -> BACKWARD.get(key).contains(bare))
        .findFirst()
        .orElseThrow();
  }

  /** The second column, under each of the items in the first. */
  private static Map<String, String> byKey(String header) throws IOException {
    Map<String, String> rows = new HashMap<>();
    for (List<String> row : table(header)) {
      for (String key : row.get(0).split(", ", -1)) {
        assertThat(rows.put(key, row.get(1))).as("an earlier row for " + key).isNull();
      }
    }
    return rows;
  }

  private static List<List<String>> table(String header) throws IOException {
    List<String> lines = Files.readAllLines(Path.of("../docs/interworking.md"));
    assertThat(lines).containsOnlyOnce(header);
    return lines.stream()
        .skip(lines.indexOf(header) + 2L)
        .takeWhile(line -> line.startsWith("|"))
        .map(line -> Stream.of(line.substring(1).split("\\|")).map(String::strip).toList())
        .toList();
  }

  private static IsupMessage acm(BackwardCall.CalledStatus status) {
    return IsupMessage.of(MessageType.ACM)
        .with(BACKWARD_CALL, BackwardCall.EMPTY.with(BackwardCall.CALLED_STATUS, status));
  }

  private static IsupMessage cpg(EventInformation.Event event) {
    return IsupMessage.of(MessageType.CPG).with(EVENT_INFORMATION, EventInformation.of(event));
  }
}
