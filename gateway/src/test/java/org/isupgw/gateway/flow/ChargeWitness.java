package org.isupgw.gateway.flow;

import static org.isupgw.isup.MessageType.CHG;
import static org.isupgw.isup.MessageType.CHGE;
import static org.isupgw.isup.MessageType.CHGEA;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.isupgw.db.CallRecord;
import org.isupgw.gateway.flow.Wiretap.Outage;
import org.isupgw.gateway.flow.Wiretap.Seen;
import org.isupgw.isup.GermanFf;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Parameters;

/** Works out a call's charge from what its neighbours have sent and had acknowledged. */
final class ChargeWitness {
  /** With more steps in doubt, a call is passed over. */
  private static final int MOST_DOUBTS = 8;

  /**
   * Something that changes the charge.
   *
   * @param sure false if nobody can know whether the gateway took it, as when a kill came before
   *     its acknowledgement
   */
  record Step(Instant at, String what, boolean sure, Consumer<Bill> effect) {
    static Step answer(CallRecord record) {
      return new Step(record.answerTime(), "answer", true, Bill::answer);
    }

    boolean isAnswer() {
      return what.equals("answer");
    }

    @Override
    public String toString() {
      return at + " " + what + (sure ? "" : "?");
    }
  }

  private final Weather weather;
  private final TappedCall call;
  private final List<Step> steps = new ArrayList<>();

  /** The indexes of the acknowledgements that a message has claimed. */
  private final Set<Integer> claimed = new HashSet<>();

  private ChargeWitness(Weather weather, TappedCall call) {
    this.weather = weather;
    this.call = call;
  }

  static void check(Weather weather, TappedCall call) {
    ChargeWitness witness = new ChargeWitness(weather, call);
    witness.readBandsAndTariffs();
    assertCharge(weather, call.record(), witness.steps);
  }

  static void assertCharge(Weather weather, CallRecord record, List<Step> given) {
    List<Step> steps = inOrder(given, record, 0);
    if (doubts(steps) > MOST_DOUBTS) {
      weather.count("charges in too much doubt");
      return;
    }
    Set<Bill.Total> possible = totals(steps, record);
    Bill.Total recorded = recorded(record);
    Check.CHARGE.that(
        possible.contains(recorded)
            || IntStream.rangeClosed(1, TappedCall.ROUNDING_MS)
                .anyMatch(ms -> totals(inOrder(given, record, ms), record).contains(recorded)),
        record.id(),
        () ->
            "costs " + recorded + ", not " + possible + ": " + steps + " " + record.releaseTime());
    if (possible.equals(Set.of(recorded)) && recorded.amount().signum() > 0) {
      count(weather, record, steps);
    }
  }

  static Bill.Total recorded(CallRecord record) {
    return new Bill.Total(
        new BigDecimal(record.details().getOrDefault("charge", "0")),
        Long.parseLong(record.details().getOrDefault("pulses", "0")));
  }

  private static void count(Weather weather, CallRecord record, List<Step> steps) {
    List<String> kinds = new ArrayList<>();
    for (Step step : steps) {
      if (step.sure() && !step.isAnswer()) {
        kinds.add("by " + step.what().split(" ", 2)[0]);
        kinds.addAll(step.at().isAfter(record.answerTime()) ? List.of("that changed") : List.of());
      }
    }
    boolean crashed = weather.tap.had(Outage.PROCESS, record.answerTime(), record.releaseTime());
    for (String kind : new LinkedHashSet<>(kinds)) {
      weather.checked("a charge " + kind, crashed);
    }
  }

  /** With the times of the wire so many milliseconds earlier. The answer's time is the record's. */
  private static List<Step> inOrder(List<Step> given, CallRecord record, int earlier) {
    return given.stream()
        .map(
            it ->
                it.isAnswer()
                    ? it
                    : new Step(it.at().minusMillis(earlier), it.what(), it.sure(), it.effect()))
        .filter(step -> millis(step.at()) <= millis(record.releaseTime()))
        .sorted(Comparator.comparing(step -> millis(step.at())))
        .toList();
  }

  private static long doubts(List<Step> steps) {
    return steps.stream().filter(step -> !step.sure()).count();
  }

  private static Set<Bill.Total> totals(List<Step> steps, CallRecord record) {
    Set<Bill.Total> possible = new LinkedHashSet<>();
    for (int taken = 0; taken < 1 << doubts(steps); taken++) {
      possible.add(total(steps, taken, record.releaseTime()));
    }
    return possible;
  }

  /** Each bit of {@code taken} decides a step that is in doubt. */
  private static Bill.Total total(List<Step> steps, int taken, Instant end) {
    Bill bill = new Bill();
    int doubt = 0;
    for (Step step : steps) {
      if (step.sure() || (taken >> doubt++ & 1) == 1) {
        bill.runTo(millis(step.at()));
        step.effect().accept(bill);
      }
    }
    bill.runTo(millis(end));
    return bill.total();
  }

  private static long millis(Instant time) {
    return time.toEpochMilli();
  }

  private void readBandsAndTariffs() {
    List<Seen> seen = call.callee().seen();
    IsupMessage iam = seen.get(0).isup();
    boolean zoned = iam != null && isZoned(iam);
    boolean isOrigin = call.callee().hasBands() && !call.caller().hasBands();
    boolean advisesPeer = call.passesBands() && call.caller().isSip();
    if (zoned && isOrigin) {
      followTable(seen.get(0));
    }
    boolean takesChg = !zoned && (isOrigin || advisesPeer);
    for (int index = 1; index < seen.size(); index++) {
      Seen it = seen.get(index);
      if (index == call.callee().answer()) {
        steps.add(Step.answer(call.record()));
        takesChg = false;
      } else if (it.sent() || it.isup() == null) {
        continue;
      } else if (it.is(CHG) && takesChg) {
        // Which forks of a peer are heard is not for this witness to say.
        addBand(it, "CHG", !call.callee().isSip());
      } else if (it.is(CHGE) && isOrigin) {
        Optional<Seen> chgea = claim(index, ack -> acknowledges(ack, it));
        if (chgea.isEmpty() || Signals.result(chgea.get().isup()) == Signals.CHANGED) {
          addBand(it, "CHGE", chgea.isPresent());
        }
      } else if (readsTariffs() && Signals.reference(it.isup()).isPresent()) {
        addTariff(it, index);
      }
      takesChg &= call.callee().isSip() || !(it.is(CHG) || it.is(CHGE));
    }
    if (advisesPeer) {
      readWhatTheCallerAccepts();
    }
  }

  private boolean readsTariffs() {
    return call.callee().hasApplications() && !call.passesApplications();
  }

  private void readWhatTheCallerAccepts() {
    for (Seen it : call.caller().seen()) {
      if (!it.sent() && it.is(CHGEA) && Signals.result(it.isup()) == Signals.CHANGED) {
        Predicate<Seen> passed = on -> on.isup().equals(it.isup()) && !on.at().isBefore(it.at());
        addBand(it, "SIP-I", claim(0, passed).isPresent());
      }
    }
  }

  private void addBand(Seen seen, String how, boolean sure) {
    int band = Signals.band(seen.isup());
    Optional<Bill.Price> price = seen.setting().tariffs().price(band);
    Consumer<Bill> effect =
        bill -> {
          bill.followsTable = false;
          price.ifPresent(bill::band);
        };
    steps.add(new Step(seen.at(), how + " " + band, sure && isKept(seen), effect));
  }

  private void addTariff(Seen seen, int index) {
    Optional<String> reference = Signals.reference(seen.isup());
    Optional<Seen> crga = claim(index, ack -> Signals.reference(ack.isup()).equals(reference));
    if (crga.isEmpty() || Signals.accepts(crga.get().isup())) {
      boolean sure = crga.isPresent() && isKept(seen);
      steps.add(new Step(seen.at(), "APM " + reference.get(), sure, Signals.effect(seen.isup())));
    }
  }

  /** 163 TR 75.98 2.1.9.2. */
  private void followTable(Seen iam) {
    int before = -1;
    Instant time = call.record().attemptTime();
    while (!time.isAfter(call.record().releaseTime())) {
      int band = RandomTariffs.bandAt(time);
      Bill.Price price = iam.setting().tariffs().price(band).orElseThrow();
      Consumer<Bill> effect =
          bill -> Optional.of(price).filter(any -> bill.followsTable).ifPresent(bill::band);
      if (band != before) {
        steps.add(new Step(time, "table " + band, true, effect));
      }
      before = band;
      time = time.truncatedTo(ChronoUnit.MINUTES).plusSeconds(60);
    }
  }

  /** What a member has acknowledged without its database, the next one does not know. */
  private boolean isKept(Seen seen) {
    return !weather.tap.had(Outage.PARTITION, seen.at(), seen.at().plus(TappedCall.WRITE));
  }

  /** The first message to the callee after that index that fits, from the same process. */
  private Optional<Seen> claim(int after, Predicate<Seen> fits) {
    List<Seen> seen = call.callee().seen();
    for (int index = after + 1; index < seen.size(); index++) {
      Seen it = seen.get(index);
      if (after > 0 && weather.tap.had(Outage.PROCESS, seen.get(after).at(), it.at())) {
        break;
      }
      if (it.sent() && it.isup() != null && fits.test(it) && claimed.add(index)) {
        return Optional.of(it);
      }
    }
    return Optional.empty();
  }

  static boolean acknowledges(Seen chgea, Seen chge) {
    return chgea.is(CHGEA) && Signals.change(chgea.isup()).equals(Signals.change(chge.isup()));
  }

  private boolean isZoned(IsupMessage iam) {
    return call.callee().hasBands()
        && iam.get(Parameters.NATIONAL_CALL).map(ff -> ff.get(GermanFf.Call.ZONED)).orElse(false);
  }
}
