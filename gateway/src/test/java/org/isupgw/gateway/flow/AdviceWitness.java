package org.isupgw.gateway.flow;

import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isupgw.db.CallRecord;
import org.isupgw.db.RecordType;
import org.isupgw.gateway.flow.Wiretap.Outage;
import org.isupgw.gateway.flow.Wiretap.Seen;

/** Holds the advice of charge that a SIP caller has had against the record of its call. */
final class AdviceWitness {
  static final String TYPE = "application/vnd.etsi.aoc+xml";

  private static final Pattern AT_END = Pattern.compile("<aoc-e>(.*)</aoc-e>");
  private static final Pattern AMOUNT = Pattern.compile("<currency-amount>([^<]*)<");

  private AdviceWitness() {}

  static void check(Weather weather, CallRecord record) {
    List<Seen> seen = weather.tap.on(record.callId());
    // The members of a pair may each have ended the call, and only one has written the record.
    if (!record.direction().startsWith("sip-")
        || record.answerTime() == null
        || weather.tap.had(
            Outage.PARTITION, record.answerTime(), record.releaseTime().plusSeconds(1))) {
      return;
    }
    String tag = ourTag(seen, record);
    List<Seen> last =
        seen.stream()
            .filter(it -> it.sent() && it.sip().method().equals("BYE") && it.sip().status() < 300)
            .filter(it -> tagOf(it).equals(tag))
            .toList();
    boolean advised = false;
    for (Seen it : last) {
      Matcher advice = AT_END.matcher(it.body());
      if (advice.find()) {
        advised = true;
        assertSame(advice.group(1), record);
      }
    }
    if (advised && ChargeWitness.recorded(record).amount().signum() > 0) {
      weather.checked("an AOC-E", record.details().containsKey("restarts"));
    }
    // A later process ends the dialog of a call that is over without its meter.
    Check.ADVICE.that(
        advised
            || last.isEmpty()
            || record.type() != RecordType.FINAL
            || weather.tap.had(
                Outage.PROCESS, record.releaseTime(), record.releaseTime().plusSeconds(1))
            || !seen.stream().allMatch(it -> wantsAdvice(it, record)),
        record.id(),
        "ends without AOC-E");
  }

  private static void assertSame(String advice, CallRecord record) {
    Matcher amount = AMOUNT.matcher(advice);
    String told = amount.find() ? amount.group(1) : advice.contains("<free-charge/>") ? "0" : null;
    String charge = record.details().get("charge");
    Check.ADVICE.that(
        Objects.equals(told, charge),
        record.id(),
        "costs " + charge + ", and its AOC-E says " + told);
  }

  /** A late copy of an INVITE can begin another call with the same Call-ID. */
  private static String ourTag(List<Seen> seen, CallRecord record) {
    return seen.stream()
        .filter(it -> it.sent() && it.isFinalResponse("INVITE") && it.sip().status() == 200)
        .filter(it -> !it.at().isBefore(record.answerTime()))
        .map(AdviceWitness::tagOf)
        .findFirst()
        .orElse("");
  }

  private static String tagOf(Seen sent) {
    return RandomPeer.tag(sent.sip().header(sent.sip().isRequest() ? "From" : "To"));
  }

  private static boolean wantsAdvice(Seen seen, CallRecord record) {
    return TappedCall.peer(seen, record.from()).flatMap(peer -> peer.adviceOfCharge()).isPresent();
  }
}
