package org.isupgw.gateway.flow;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a long {@link Simulation} must have been through, so that it cannot pass by doing nothing.
 */
final class Coverage {
  /** The number of calls from which on the floors hold. */
  static final long ENOUGH_FOR_ALL = 100_000;

  /** By the least number in 100,000 calls, which is less than half of the usual one. */
  private static final Map<Integer, List<String>> FLOORS =
      Map.of(
          1000,
          List.of(
              "answered isup-to-sip",
              "answered sip-to-isup",
              "answered isup-to-isup",
              "rerouted",
              "interim records",
              "SIP sent CANCEL",
              "SIP sent 487 to INVITE",
              "SIP sent re-INVITE",
              "SIP sent with ISUP",
              "SIP overtook",
              "MGCP sent CRCX",
              "MGCP overtook",
              "IN calls",
              "IN default",
              "IN charged",
              "INAP sent InitialDP",
              "INAP sent EventReportBCSM",
              "ISUP sent IN parameters",
              "ISUP sent COT",
              "checked speech",
              "checked hold",
              "checked several codecs",
              "checked early media",
              "checked early media to a caller",
              "checked an offer repeated",
              "kills",
              "checked a stream that we do not use"),
          200,
          List.of(
              "isup.dual_seizures",
              "isup.repeat_attempts",
              "isup.continuity_failures",
              "releases crossed",
              "screened",
              "checked a calling number",
              "cause 102",
              "ISUP sent SAM",
              "SIP sent PRACK",
              "SIP sent 491 to INVITE",
              "ISUP lost",
              "ISUP doubled",
              "SIP lost",
              "SIP doubled",
              "MGCP lost",
              "MGCP doubled",
              "link down",
              "RSIP restart",
              "channels down",
              "store full",
              "operator: block",
              "operator: reset",
              "operator: continuity",
              "operator: release",
              "operator: end of a call",
              "IN answered isup-to-sip",
              "IN answered sip-to-isup",
              "IN answered in-to-isup",
              "IN answered by table",
              "IN answered by a resource",
              "IN default with a leg",
              "IN gapped",
              "IN filtered",
              "INAP sent AssistRequestInstructions",
              "INAP sent SpecializedResourceReport",
              "INAP sent ServiceFilteringResponse",
              "INAP sent digits",
              "DP 4 interrupted",
              "DP 7 interrupted",
              "SCCP lost",
              "SCCP doubled",
              "SCCP garbled",
              "SCP babbles",
              "operator: reload",
              "operator: another media gateway",
              "checked T.38",
              "detaches",
              "kills before a write",
              "kills with messages held",
              "restarts in quick succession",
              "restarts recovered from",
              "adopted isup-to-sip",
              "adopted sip-to-isup",
              "adopted calls with a final record",
              "adopted SIP-I",
              "adopted held",
              "adopted suspended",
              "adopted again",
              "adopted after a hang-up",
              "checked an offer of all codecs",
              "checked ringing tone",
              "checked ringing tone for barred media",
              "checked early media of one of several forks",
              "checked the answer of one of several forks",
              "checked a second 200",
              "checked a 199",
              "checked SDP repeated in a 18x",
              "checked a 18x with useless SDP",
              "checked an unreliable answer replaced",
              "checked an early UPDATE of a callee",
              "checked an early UPDATE of a caller",
              "checked a re-INVITE without an offer",
              "checked our offer in a 200",
              "checked our offer in a reliable 18x",
              "checked an offer of ours refused"),
          20,
          List.of(
              "200 after the timeout",
              "peer down",
              "SIP stalled",
              "MGCP gateway taken for down",
              "MGCP gateway taken for silent",
              "MGCP gateway restarts unheard",
              "IN answered isup-to-isup",
              "IN answered in-to-sip",
              "IN follow-on",
              "IN temporary connection",
              "InitialDP after COT",
              "INAP sent ETC_FAILED",
              "INAP sent a reject",
              "DP 2 interrupted",
              "DP 3 notified",
              "DP 5 interrupted",
              "DP 6 interrupted",
              "DP 9 interrupted",
              "DP 10 notified",
              "SCP errs",
              "SCP aborts",
              "SCP forgets",
              "SCP is silent",
              "SCP prohibited",
              "SCP route down",
              "operator: stop",
              "adopted isup-to-isup",
              "takeovers",
              "calls outdated",
              "calls unchanged in a partition",
              "strays",
              "adopted IN",
              "gaps not billed",
              "MGCP gateway pauses",
              "MGCP gateway is slow",
              "adopted T.38",
              "calls too old",
              "calls without a place",
              "states damaged",
              "MGCP gateway is back, with calls",
              "checked a 200 with the SDP from before an UPDATE",
              "checked a 200 without SDP",
              "checked audio beside an image stream, offered again",
              "checked an unknown body",
              "checked an early PRACK of a caller",
              "checked a new address of ours"));

  private Coverage() {}

  static void assertFloors(Map<String, Long> counts) {
    Map<String, Long> tooFew = new TreeMap<>();
    long times = counts.getOrDefault("calls", 0L) / ENOUGH_FOR_ALL;
    FLOORS.forEach(
        (floor, events) -> {
          for (String event : events) {
            long count = counts.getOrDefault(event, 0L);
            if (count < floor * times) {
              tooFew.put(event, count);
            }
          }
        });
    assertThat(tooFew).as("events that were too rare, in %s calls", counts.get("calls")).isEmpty();
  }
}
