package org.isupgw.call.sip;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.isupgw.call.Call;
import org.isupgw.config.SipConfig;
import org.isupgw.isup.tariff.Charge;
import org.isupgw.isup.tariff.Meter;
import org.isupgw.isup.tariff.Rates;
import org.isupgw.mapping.AdviceOfCharge;
import org.isupgw.mapping.Body;
import org.isupgw.mapping.sip.SipContent;
import org.isupgw.runtime.Timer;
import org.isupgw.sip.session.IncomingSession;

/**
 * Tells a SIP caller what its call costs. It keeps no advice for later: whenever an INFO can leave,
 * it says how the meter differs from what the caller was told. So a new process needs none of its
 * state, and tells the caller anew.
 */
final class Advice {
  private static final Duration SECOND = Duration.ofSeconds(1);

  /** Over this time a new process spreads its first advice to the adopted calls. */
  private static final int SPREAD_MILLIS = 10_000;

  private final Call call;
  private final IncomingSession session;
  private final SipConfig.Advice wanted;
  private final Meter meter;
  private final Timer timer;

  /** Whether a response may have advice. */
  private final boolean inResponses;

  /** The rate that the caller knows, without fees. Empty while it is to hear of those too. */
  private Optional<String> toldRate = Optional.empty();

  /** Whether it has been told of any, which may have to be taken back. */
  private boolean knowsARate;

  private String toldCharge = "";

  /** When the next AOC-D is due. Empty before the answer, and if there are none. */
  private Optional<Instant> due = Optional.empty();

  private boolean answered;

  Advice(Call call, IncomingSession session, SipConfig.Advice wanted, boolean takesMultipart) {
    this.call = call;
    this.session = session;
    this.wanted = wanted;
    inResponses = takesMultipart && wanted.setUp() == SipConfig.Advice.SetUp.RESPONSE;
    timer = new Timer(call.scheduler());
    meter = call.meter();
    meter.onChange(this::changed);
  }

  /** Goes on in a call that an earlier process answered. */
  void resume() {
    Duration wait = Duration.ofMillis(Math.floorMod(call.id().hashCode(), SPREAD_MILLIS));
    Duration first = wanted.during().filter(period -> period.compareTo(wait) < 0).orElse(wait);
    answered = true;
    toldRate = Optional.of("");
    due = wanted.during().map(any -> meter.now().plus(first));
    timer.start(first, this::inform);
  }

  /** Adds the tariff to a provisional response, if that is news. */
  SipContent inProgress(SipContent response) {
    timer.start(Duration.ZERO, this::inform);
    return inResponses ? with(response, newRate()) : response;
  }

  /** The 200 repeats the tariff, since a provisional response or an early INFO may be lost. */
  SipContent inAnswer(SipContent response) {
    answered = true;
    toldRate = Optional.empty();
    due = wanted.during().map(any -> meter.now().plus(SECOND));
    return inProgress(response);
  }

  /** Stops the meter, so that the record has the same charge, and adds that to a last message. */
  SipContent inLast(SipContent message) {
    timer.stop();
    meter.close();
    Optional<Charge> charge = meter.advised();
    if (!answered && charge.map(Charge::isFree).orElse(true)) {
      return message;
    } else if (wanted.end()) {
      return with(message, AdviceOfCharge.atEnd(charge));
    }
    return wanted.during().isPresent()
        ? with(message, AdviceOfCharge.soFar(charge, true))
        : message;
  }

  private void changed(Meter.Change change) {
    if (!answered) {
      toldRate = Optional.empty();
    } else if (change == Meter.Change.ADD_ON) {
      due = due.map(later -> meter.now());
    }
    timer.start(Duration.ZERO, this::inform);
  }

  private void inform() {
    if (!session.isFreeForInfo()) {
      timer.start(SECOND, this::inform);
      return;
    }
    String news = newRate() + newCharge();
    if (!news.isEmpty()) {
      session.inform(AdviceOfCharge.body(news));
    }
    Optional<Duration> untilCharge = due.map(call.timeline()::until);
    Optional<Duration> untilRate =
        position()
            .flatMap(Rates.Position::left)
            .filter(any -> meter.isRunning())
            .map(left -> left.compareTo(SECOND) < 0 ? SECOND : left);
    untilCharge
        .filter(time -> untilRate.isEmpty() || time.compareTo(untilRate.get()) < 0)
        .or(() -> untilRate)
        .ifPresent(time -> timer.start(time, this::inform));
  }

  /** The AOC-S, which counts as told from now on; empty if the caller knows it. */
  private String newRate() {
    if (wanted.setUp() == SipConfig.Advice.SetUp.OFF) {
      return "";
    }
    Optional<String> rate = rate(false);
    boolean withFees = toldRate.isEmpty();
    if (rate.isEmpty() || rate.equals(toldRate)) {
      return "";
    }
    toldRate = rate;
    knowsARate = true;
    return rate(withFees).orElseThrow();
  }

  /** The same for the AOC-D. */
  private String newCharge() {
    Instant now = meter.now();
    if (due.filter(time -> !time.isAfter(now)).isEmpty()) {
      return "";
    }
    due = wanted.during().map(now::plus);
    Optional<Charge> charge = meter.advised();
    String soFar = AdviceOfCharge.soFar(charge, false);
    if (charge.isEmpty() || soFar.equals(toldCharge)) {
      return "";
    }
    toldCharge = soFar;
    return soFar;
  }

  private Optional<String> rate(boolean withFees) {
    return meter
        .tariff()
        .map(tariff -> AdviceOfCharge.rate(tariff, position().map(Rates.Position::part), withFees))
        .or(() -> Optional.of(AdviceOfCharge.unknownRate()).filter(any -> knowsARate));
  }

  private Optional<Rates.Position> position() {
    return meter.tariff().flatMap(tariff -> tariff.rates().at(meter.timeInSequence()));
  }

  private static SipContent with(SipContent message, String advice) {
    return advice.isEmpty() ? message : Body.with(message, AdviceOfCharge.body(advice));
  }
}
