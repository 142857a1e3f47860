package org.isupgw.gateway.flow;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isupgw.db.CallRecord;
import org.isupgw.gateway.flow.Wiretap.Seen;

/**
 * All the SIP of one call, from its first INVITE on. Each attempt of ours has a Call-ID of its own,
 * and they are known as one call by the port that they offer.
 *
 * @param records none if the call went on to a trunk group, and several if a copy of a peer's
 *     INVITE has begun another
 */
record TappedSip(List<Seen> seen, List<CallRecord> records) {
  static List<TappedSip> all(Run run) {
    Map<String, List<CallRecord>> records =
        run.ledger.records().stream()
            .collect(Collectors.groupingBy(record -> "" + record.callId()));
    Map<Object, TappedSip> calls = new LinkedHashMap<>();
    for (Object line : run.weather.tap.lines()) {
      List<Seen> seen = run.weather.tap.on(line);
      int begin = TappedCall.first(seen, 0, TappedCall::begins);
      if (line instanceof String && begin >= 0) {
        Seen invite = seen.get(begin);
        Object key =
            invite.sent()
                ? Description.in(invite.sip()).flatMap(Description::live).orElseThrow().port()
                : line;
        TappedSip call =
            calls.computeIfAbsent(key, any -> new TappedSip(new ArrayList<>(), new ArrayList<>()));
        call.seen.addAll(seen.subList(begin, seen.size()));
        call.seen.sort(Comparator.comparing(Seen::at));
        call.records.addAll(records.getOrDefault(line, List.of()));
      }
    }
    return List.copyOf(calls.values());
  }

  String callId() {
    return invite().sip().callId();
  }

  Seen invite() {
    return seen.get(0);
  }

  boolean weCall() {
    return invite().sent();
  }

  Optional<CallRecord> record() {
    return records.size() == 1 ? Optional.of(records.get(0)) : Optional.empty();
  }

  List<Seen> sent() {
    return seen.stream().filter(Seen::sent).toList();
  }

  /** The first INVITEs of all attempts. */
  List<Seen> invites() {
    return seen.stream().filter(TappedCall::begins).toList();
  }

  List<Seen> responses(Seen request) {
    String via = request.sip().header("Via");
    String method = request.sip().method();
    return seen.stream()
        .filter(
            it ->
                !it.sip().isRequest()
                    && it.sip().header("Via").equals(via)
                    && it.sip().method().equals(method))
        .toList();
  }

  Optional<Seen> finalResponse(Seen request) {
    return responses(request).stream().filter(it -> it.sip().status() >= 200).findFirst();
  }

  /** Whether one configuration was in force while it was set up. */
  boolean isUnrevised(Wiretap tap) {
    Instant setUp = record().map(CallRecord::setupTime).orElse(FlowTest.START);
    List<Instant> times =
        Stream.concat(Stream.of(setUp), invites().stream().map(Seen::at)).sorted().toList();
    return tap.isUnrevised(times.get(0), times.get(times.size() - 1));
  }

  boolean isEmergency() {
    return invite().sip().requestUri().matches("sip:112[@;].*");
  }
}
