package org.isupgw.gateway.flow;

import static org.isupgw.gateway.flow.RandomPeer.tag;

import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.isupgw.db.CallRecord;
import org.isupgw.db.RecordType;
import org.isupgw.gateway.flow.Wiretap.Outage;
import org.isupgw.gateway.flow.Wiretap.Seen;

/**
 * An INVITE expires in its time (RFC 3261 13.3.1), and a refused refresh is tried again (RFC 4028
 * 10).
 */
final class TimerWitness {
  private TimerWitness() {}

  static void check(Weather weather, TappedSip call) {
    call.record()
        .ifPresent(
            record -> {
              checkExpiry(weather, call, record);
              call.sent().stream()
                  .filter(
                      it ->
                          isRefresh(it)
                              && it.sip().isRequest()
                              && !TappedCall.begins(it)
                              && !it.sip().header("Session-Expires").isEmpty())
                  .forEach(refresh -> checkRefresh(weather, call, record, refresh));
            });
  }

  private static void checkExpiry(Weather weather, TappedSip call, CallRecord record) {
    String seconds = call.invite().sip().header("Expires");
    if (call.weCall()
        || seconds.isEmpty()
        || call.isEmergency()
        || record.type() != RecordType.FINAL) {
      return;
    }
    Instant due = record.setupTime().plusSeconds(Long.parseLong(seconds));
    Instant over = Objects.requireNonNullElse(record.answerTime(), record.releaseTime());
    boolean finished =
        call.sent().stream()
            .anyMatch(
                it -> it.isFinalResponse("INVITE") && it.at().isBefore(due.plus(TappedCall.WRITE)));
    Check.EXPIRES.that(
        finished || over.isBefore(due.plus(TappedCall.WRITE)),
        call.callId(),
        "has outlasted its Expires");
    if (record.reason().contains("INVITE expired")) {
      Check.EXPIRES.that(
          !over.plusMillis(TappedCall.ROUNDING_MS).isBefore(due),
          call.callId(),
          "has expired early");
      weather.count("checked an INVITE that expired");
    }
  }

  private static void checkRefresh(
      Weather weather, TappedSip call, CallRecord record, Seen refresh) {
    Seen refusal = call.finalResponse(refresh).filter(it -> it.sip().status() >= 500).orElse(null);
    if (refusal == null
        || record.answerTime() == null
        || refresh.at().isBefore(record.answerTime())) {
      return;
    }
    List<Seen> accepted =
        call.seen().stream()
            .filter(it -> isRefresh(it) && it.sip().status() == 200 && isInDialogOf(refresh, it))
            .toList();
    Instant since =
        accepted.stream()
            .map(Seen::at)
            .filter(at -> !at.isAfter(refusal.at()))
            .max(Comparator.naturalOrder())
            .orElse(record.answerTime());
    long interval = Long.parseLong(refresh.sip().header("Session-Expires").split(";", 2)[0]);
    Instant due = since.plusSeconds(interval - 1);
    if (refusal.at().plusSeconds(2).isBefore(due)
        && record.releaseTime().isAfter(due)
        && !weather.tap.had(Outage.PROCESS, since, due)) {
      Check.REFRESH.that(
          call.seen().stream()
              .anyMatch(
                  it ->
                      isRefresh(it)
                          && it.sent()
                          && it.sip().status() < 300
                          && !it.at().isBefore(refusal.at())
                          && it.at().isBefore(due)
                          && !it.equals(refresh)),
          call.callId(),
          "has had no refresh in time after the one that it refused");
      weather.count("checked a refused refresh");
    }
  }

  private static boolean isRefresh(Seen seen) {
    return seen.sip().method().equals("INVITE") || seen.sip().method().equals("UPDATE");
  }

  private static boolean isInDialogOf(Seen request, Seen other) {
    String theirs = tag(request.sip().header("To"));
    return theirs.equals(tag(other.sip().header("To")))
        || theirs.equals(tag(other.sip().header("From")));
  }
}
