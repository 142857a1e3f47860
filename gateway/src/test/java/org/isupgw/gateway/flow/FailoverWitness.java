package org.isupgw.gateway.flow;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.isupgw.config.SipConfig;
import org.isupgw.db.CallRecord;
import org.isupgw.gateway.flow.Wiretap.Outage;
import org.isupgw.gateway.flow.Wiretap.Seen;

/**
 * A call leaves a silent peer in time, nobody is left ringing there, and Retry-After is kept (RFC
 * 3261 21.5.4).
 */
final class FailoverWitness {
  /** Within this the gateway still has the transaction of an INVITE. */
  private static final Duration TIMER_B = Duration.ofSeconds(31);

  /** One that does not bind came too late for its call, and the gateway may keep to it or not. */
  private record Hold(String peer, Instant from, Instant to, boolean binds) {}

  private final Weather weather;
  private final List<Hold> holds = new ArrayList<>();

  FailoverWitness(Weather weather) {
    this.weather = weather;
  }

  void check(List<TappedSip> all) {
    List<TappedSip> calls = all.stream().filter(TappedSip::weCall).toList();
    calls.forEach(call -> call.invites().forEach(invite -> noteHold(call, invite)));
    for (TappedSip call : calls) {
      call.invites().forEach(invite -> checkLateResponse(call, invite));
      call.record()
          .ifPresent(
              record -> {
                checkMove(call, record);
                call.invites().forEach(invite -> checkHolds(record, invite));
              });
    }
  }

  private void noteHold(TappedSip call, Seen invite) {
    call.finalResponse(invite)
        .filter(it -> it.sip().status() == 503 && !it.sip().header("Retry-After").isEmpty())
        .ifPresent(
            it ->
                holds.add(
                    new Hold(
                        invite.peer().name(),
                        it.at(),
                        it.at().plus(RandomHeaders.retryTime(it.sip())),
                        isOpen(call, invite, it))));
  }

  /** Whether the call still waited for that INVITE when the response came. */
  private boolean isOpen(TappedSip call, Seen invite, Seen response) {
    return response.at().isBefore(invite.at().plus(TIMER_B))
        && !weather.tap.had(Outage.PROCESS, invite.at(), response.at())
        && call.record()
            .filter(record -> !record.releaseTime().plusMillis(1).isBefore(response.at()))
            .isPresent()
        && call.invites().stream()
            .noneMatch(next -> next.at().isAfter(invite.at()) && next.at().isBefore(response.at()));
  }

  private void checkHolds(CallRecord record, Seen invite) {
    for (Hold hold : holds) {
      if (hold.binds
          && record.setupTime().isAfter(hold.from)
          && invite.at().isBefore(hold.to)
          && !weather.tap.had(Outage.PROCESS, hold.from, invite.at())
          && weather.tap.isUnrevised(hold.from.minus(TIMER_B), invite.at())) {
        Check.FAILOVER.that(
            !hold.peer.equals(invite.peer().name()),
            record.id(),
            "went to " + hold.peer + " within its Retry-After");
        weather.count("checked a call during Retry-After");
      }
    }
  }

  /** On the route to both peers, when nothing can be known against the second. */
  private void checkMove(TappedSip call, CallRecord record) {
    Seen invite = call.invite();
    List<SipConfig.Peer> peers = invite.setting().config().sip().peers();
    SipConfig.Peer other = peers.get(1 - peers.indexOf(invite.peer()));
    Duration timeout = invite.peer().failover().responseTimeout().orElse(null);
    if (timeout == null
        || !"east".equals(record.from())
        || !("" + record.called()).startsWith("+494")
        || InRecords.isIn(record)
        || record.attempts() > 2) {
      return;
    }
    Instant due = invite.at().plus(timeout).plus(TappedCall.WRITE);
    if (call.seen().stream()
            .anyMatch(
                it ->
                    !it.equals(invite)
                        && it.at().isBefore(due)
                        && it.peer().name().equals(invite.peer().name()))
        || !record.releaseTime().isAfter(due)
        || !weather.tap.isCalm(record.setupTime(), due)
        || !weather.tap.isUnrevised(FlowTest.START, due)
        || other.link().probe().isPresent()
        || other.limits().calls() != SipConfig.Limits.NONE
        || holds.stream()
            .anyMatch(
                hold ->
                    hold.peer.equals(other.name())
                        && hold.from.isBefore(due)
                        && hold.to.isAfter(record.setupTime()))) {
      return;
    }
    // The detail has the attempt's start and end, and then its target.
    String[] left = record.details().getOrDefault("outgoing1", "").split(" ", 3);
    Check.FAILOVER.that(
        left.length == 3 && Instant.parse(left[1]).isBefore(due),
        record.id(),
        "stays with a silent peer");
    weather.count("checked a move from a silent peer");
  }

  /** Of an INVITE that had none when its call went on to the other peer. */
  private void checkLateResponse(TappedSip call, Seen invite) {
    Seen late = call.responses(invite).stream().findFirst().orElse(null);
    if (late == null
        || call.invites().stream()
            .noneMatch(
                next ->
                    next.at().isAfter(invite.at())
                        && next.at().isBefore(late.at())
                        && !next.sip()
                            .header("Via")
                            .startsWith(
                                invite.sip().header("Via").substring(0, "SIP/2.0/UDP".length())))) {
      return;
    }
    Instant due = late.at().plus(TappedCall.WRITE);
    if (weather.tap.had(Outage.PROCESS, late.at(), due)
        || weather.tap.had(Outage.PROCESS, invite.at(), late.at())) {
      return; // The SipWitness sees to what a restart leaves ringing.
    }
    int status = late.sip().status();
    String owed = status < 200 ? "CANCEL" : status < 300 ? "BYE" : "ACK";
    Check.FAILOVER.that(
        call.sent().stream()
            .anyMatch(
                it ->
                    it.isRequest(owed)
                        && !it.at().isAfter(due)
                        && (status == 200
                            ? it.sip().header("To").equals(late.sip().header("To"))
                            : RandomPeer.branch(it.sip()).equals(RandomPeer.branch(invite.sip())))),
        call.callId(),
        "has no " + owed + " for a late " + status + " of the peer that it left");
    weather.count("checked " + owed + " to a peer that was left");
  }
}
