package org.isupgw.gateway.flow;

import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.APM;
import static org.isupgw.isup.MessageType.CHG;
import static org.isupgw.isup.MessageType.CHGE;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.MessageType.RLC;
import static org.isupgw.isup.MessageType.RSC;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.isupgw.config.SipConfig;
import org.isupgw.db.CallRecord;
import org.isupgw.gateway.flow.Wiretap.Seen;
import org.isupgw.isup.Cic;

/**
 * What the two neighbours of an answered call have seen of it. Its record only says where and when
 * to look.
 */
record TappedCall(CallRecord record, Leg caller, Leg callee) {
  /** Longer than a message waits for the journal. */
  static final Duration WRITE = Duration.ofMillis(100);

  /** A record's times may be early by so much, since each process cuts them to milliseconds. */
  static final int ROUNDING_MS = 3;

  static final String SIP = "sip";
  static final String SIP_I = "sip-i";
  static final String GERMAN = "de-t-isup";

  /**
   * One side, from its IAM or INVITE on.
   *
   * @param kind a profile, or one of the two kinds of SIP
   * @param answer the index of the answer; that of a caller's may be -1
   */
  record Leg(String kind, boolean abroad, List<Seen> seen, int answer) {
    boolean isSip() {
      return kind.startsWith(SIP);
    }

    boolean hasBands() {
      return kind.equals(GERMAN) || kind.equals(SIP_I);
    }

    boolean hasApplications() {
      return hasBands() || kind.equals("itu") || kind.equals("hu-n3");
    }
  }

  /**
   * Empty for a call without an answer, for an IN call, whose callees come and go, and for one
   * whose attempt began otherwise: as SIP-I, or with charges on another circuit.
   */
  static Optional<TappedCall> of(CallRecord record, Run run) {
    if (record.answerTime() == null || InRecords.isIn(record)) {
      return Optional.empty();
    }
    List<Cic> circuits = RandomConfig.channels(record).toList();
    Object in = record.direction().startsWith("sip-") ? record.callId() : circuits.get(0);
    Object out =
        record.direction().endsWith("-sip") ? record.callId() : circuits.get(circuits.size() - 1);
    List<Seen> fromCaller = run.weather.tap.on(in);
    int begin =
        first(fromCaller, 0, it -> !it.sent() && begins(it) && isAt(it, record.setupTime()));
    List<Seen> toCallee = run.weather.tap.on(out);
    Instant answered = record.answerTime().plusMillis(ROUNDING_MS);
    int before = last(toCallee, toCallee.size(), it -> answers(it) && it.at().isBefore(answered));
    int latest = last(toCallee, before, it -> it.sent() && begins(it));
    // A peer may have had several INVITEs in one attempt, as after a challenge.
    int seizure =
        out instanceof Cic
            ? latest
            : first(
                toCallee,
                0,
                it -> it.sent() && begins(it) && !it.at().isBefore(record.attemptTime()));
    Check.RECORDS.that(
        begin >= 0 && seizure >= 0 && latest >= 0, record.id(), "has times that fit no message");
    if (toCallee.get(seizure).is(IAM) != toCallee.get(latest).is(IAM)
        || (record.details().containsKey("restarts")
            && (changesMode(fromCaller) || changesMode(toCallee)))
        || (out instanceof Cic cic
            && wasChargedElsewhere(record, run, cic, toCallee.get(seizure)))) {
      return Optional.empty();
    }
    return Optional.of(
        new TappedCall(
            record,
            leg(record, run, in, fromCaller.subList(begin, fromCaller.size()), record.from()),
            leg(record, run, out, toCallee.subList(seizure, toCallee.size()), record.to())));
  }

  boolean passesBands() {
    return caller.hasBands() && callee.hasBands();
  }

  boolean passesApplications() {
    return caller.hasApplications() && callee.hasApplications();
  }

  static int first(List<Seen> all, int from, Predicate<Seen> wanted) {
    for (int at = from; at < all.size(); at++) {
      if (wanted.test(all.get(at))) {
        return at;
      }
    }
    return -1;
  }

  private static int last(List<Seen> all, int before, Predicate<Seen> wanted) {
    int at = before - 1;
    while (at >= 0 && !wanted.test(all.get(at))) {
      at--;
    }
    return at;
  }

  /** An adopted call follows its peer's present {@code mode}. */
  private static boolean changesMode(List<Seen> line) {
    return line.stream()
            .filter(it -> it.sip() != null)
            .map(it -> it.peer().mode())
            .distinct()
            .count()
        > 1;
  }

  /** What the exchange has said before a repeat attempt still counts after it. */
  private static boolean wasChargedElsewhere(CallRecord record, Run run, Cic last, Seen iam) {
    for (Cic cic : run.exchangeOf(last).states().keySet()) {
      boolean inAttempt = false;
      for (Seen it : run.weather.tap.on(cic)) {
        if (it.at().isBefore(record.attemptTime()) || it.equals(iam) || it.at().isAfter(iam.at())) {
          inAttempt = false;
        } else if (it.sent() && frees(it)) {
          inAttempt =
              it.is(IAM) && it.isup().get(CALLING_NUMBER).equals(iam.isup().get(CALLING_NUMBER));
        } else if (inAttempt && (it.is(CHG) || it.is(CHGE) || it.is(APM))) {
          return true;
        }
      }
    }
    return false;
  }

  private static Leg leg(CallRecord record, Run run, Object line, List<Seen> all, String name) {
    Seen opening = all.get(0);
    Instant over = record.releaseTime().plus(WRITE);
    int end = first(all, 1, it -> it.at().isAfter(over) || (it.sent() && frees(it)));
    List<Seen> seen = end < 0 ? all : all.subList(0, end);
    int answer = first(seen, 1, it -> it.sent() != opening.sent() && isAnswer(it));
    if (line instanceof Cic cic) {
      RandomExchange exchange = run.exchangeOf(cic);
      boolean abroad = run.weather.twoNetworks && exchange != run.exchanges.get(0);
      return new Leg(exchange.witness.profile().name(), abroad, seen, answer);
    }
    boolean sipI =
        opening.is(IAM)
            && (opening.sent()
                || peer(opening, name).filter(it -> it.mode() == SipConfig.Mode.SIP_I).isPresent());
    return new Leg(sipI ? SIP_I : SIP, false, seen, answer);
  }

  /** As it was configured when that message was seen. */
  static Optional<SipConfig.Peer> peer(Seen seen, String name) {
    return seen.setting().config().sip().peers().stream()
        .filter(peer -> peer.name().equals(name))
        .findFirst();
  }

  private static boolean isAt(Seen seen, Instant time) {
    return Duration.between(time, seen.at()).abs().toMillis() == 0;
  }

  static boolean begins(Seen seen) {
    return seen.sip() == null
        ? seen.is(IAM)
        : seen.isRequest("INVITE") && RandomPeer.tag(seen.sip().header("To")).isEmpty();
  }

  private static boolean answers(Seen seen) {
    return !seen.sent() && isAnswer(seen);
  }

  private static boolean isAnswer(Seen seen) {
    return seen.sip() == null
        ? seen.is(ANM) || seen.is(CON)
        : seen.isFinalResponse("INVITE") && seen.sip().status() == 200;
  }

  static boolean frees(Seen seen) {
    return seen.sip() == null && (seen.is(REL) || seen.is(RLC) || seen.is(RSC) || seen.is(IAM));
  }
}
