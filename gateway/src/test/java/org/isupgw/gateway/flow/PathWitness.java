package org.isupgw.gateway.flow;

import static org.isupgw.isup.MessageType.COT;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.CONTINUITY;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.isupgw.config.Preconditions;
import org.isupgw.gateway.flow.Wiretap.Seen;
import org.isupgw.isup.Cic;
import org.isupgw.isup.NatureOfConnection.ContinuityCheck;
import org.isupgw.isup.PartyNumber;
import org.isupgw.lab.phone.SipMessage;

/**
 * Nobody is rung before the speech path is there (RFC 3312 6, Q.767 D.2.1.8). A caller whose path
 * comes late has a calling number of its own, by which the other side of its call is found.
 */
final class PathWitness {
  private static final Pattern CALLER =
      Pattern.compile("(" + RandomExchange.CHECKED_CALLER + "|" + RandomQos.CALLER + ")[0-9]{4,}");

  private final Weather weather;

  /** By calling number, when the gateway heard that the path is there, or {@link Instant#MAX}. */
  private final Map<String, Instant> paths = new HashMap<>();

  PathWitness(Weather weather) {
    this.weather = weather;
  }

  void check(List<TappedSip> calls) {
    calls.stream().filter(call -> !call.weCall()).forEach(this::checkSipCaller);
    eachIam(false, this::checkIsupCaller);
    eachIam(true, this::checkIsupCallee);
    calls.stream().filter(TappedSip::weCall).forEach(this::checkSipCallee);
  }

  private void checkSipCaller(TappedSip call) {
    Seen invite = call.invite();
    if (!invite.body().contains("des:qos mandatory")
        || call.isEmergency()
        || call.invites().stream().anyMatch(it -> it.peer().preconditions() == Preconditions.OFF)) {
      return;
    }
    Instant path =
        call.seen().stream()
            .filter(it -> !it.sent() && RandomQos.isReserved(it.body()))
            .map(Seen::at)
            .findFirst()
            .orElse(Instant.MAX);
    paths.put(caller(invite.sip().header("From")), path);
    boolean agreed = false;
    for (Seen it : call.sent()) {
      int status = it.sip().method().equals("INVITE") ? it.sip().status() : 0;
      if (status == 180 || status == 200) {
        Check.PATH.that(
            !it.at().isBefore(path),
            call.callId(),
            "got " + status + " before its preconditions were met");
        countIf(path.isAfter(invite.at()), "a 180 or 200 after preconditions");
      }
      Check.PATH.that(
          status != 580 || !agreed || call.records().size() > 1,
          call.callId(),
          "got 580, though its preconditions were met");
      agreed |=
          it.sip().status() == 200
              && it.body().contains("curr:qos remote sendrecv")
              && it.body().contains("curr:qos local sendrecv");
    }
  }

  private void checkIsupCaller(Cic cic, List<Seen> call) {
    if (Qos.check(call.get(0).isup()) == ContinuityCheck.NOT_REQUIRED
        || !weather
            .tap
            .setting
            .config()
            .trunkGroups()
            .get(cic.value() < 30 ? 0 : 1)
            .profile()
            .allows(COT)) {
      return;
    }
    // The journal delays what leaves, so a COT of the circuit's next call is looked past too.
    Instant begun = call.get(0).at();
    Instant path =
        weather.tap.on(cic).stream()
            .filter(it -> !it.sent() && isPassed(it) && !it.at().isBefore(begun))
            .map(Seen::at)
            .findFirst()
            .orElse(Instant.MAX);
    paths.putIfAbsent(caller(call.get(0)), path);
  }

  private void checkIsupCallee(Cic cic, List<Seen> call) {
    Seen iam = call.get(0);
    Instant path = pathOf(caller(iam));
    if (iam.at().isBefore(path)) {
      Check.PATH.that(
          Qos.check(iam.isup()) != ContinuityCheck.NOT_REQUIRED,
          cic,
          "got an IAM that announces no COT before the path was there");
      for (Seen it : call) {
        if (it.sent() && isPassed(it)) {
          Check.PATH.that(!it.at().isBefore(path), cic, "got a COT before the path was there");
          weather.count(
              Qos.check(iam.isup()) == ContinuityCheck.THIS_CIRCUIT
                  ? "checked a COT after preconditions and a check"
                  : "checked a COT after preconditions");
        }
      }
    } else {
      countIf(path.isAfter(Instant.MIN), "an IAM after the path was there");
    }
  }

  private void checkSipCallee(TappedSip call) {
    SipMessage first = call.invite().sip();
    Instant path = pathOf(caller(first.header("From") + first.header("P-Asserted-Identity")));
    for (Seen it : call.sent()) {
      boolean met = it.body().contains("curr:qos local sendrecv");
      if (!it.at().isBefore(path)) {
        countIf(
            met && it.isRequest("UPDATE") && call.invite().at().isBefore(path),
            "an UPDATE after a COT");
      } else if (TappedCall.begins(it)) {
        Check.PATH.that(
            it.sip().headers("Require").toString().contains("precondition")
                && it.body().contains("des:qos mandatory local")
                && !met,
            call.callId(),
            "got an INVITE that lets it ring before the COT");
        weather.count("checked an INVITE before a COT");
      } else {
        Check.PATH.that(!met, call.callId(), "was told of our resources before the COT");
      }
    }
  }

  /** With each IAM of that direction, what follows it until the circuit is freed. */
  private void eachIam(boolean sent, BiConsumer<Cic, List<Seen>> check) {
    for (Object line : weather.tap.lines()) {
      List<Seen> all = weather.tap.on(line);
      for (int at = 0; at < all.size(); at++) {
        if (line instanceof Cic cic && all.get(at).is(IAM) && all.get(at).sent() == sent) {
          int end = TappedCall.first(all, at + 1, it -> it.sent() && TappedCall.frees(it));
          check.accept(cic, all.subList(at, end < 0 ? all.size() : end));
        }
      }
    }
  }

  private Instant pathOf(String caller) {
    return caller.isEmpty() ? Instant.MIN : paths.getOrDefault(caller, Instant.MIN);
  }

  private void countIf(boolean happened, String what) {
    if (happened) {
      weather.count("checked " + what);
    }
  }

  private static boolean isPassed(Seen seen) {
    return seen.is(COT) && seen.isup().get(CONTINUITY).orElseThrow();
  }

  private static String caller(Seen iam) {
    return caller(iam.isup().get(CALLING_NUMBER).map(PartyNumber::digits).orElse(""));
  }

  private static String caller(String text) {
    Matcher number = CALLER.matcher(text);
    return number.find() ? number.group() : "";
  }
}
