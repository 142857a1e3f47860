package org.isupgw.gateway.flow;

import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.isupgw.isup.IsupMessage;

/** What an exchange, or one behind a SIP-I peer, does about charges and traces in one call. */
final class RandomSignals {
  /** Q.763 3.33: transit interpretation, which an end exchange reads as pass on, or discard. */
  private static final List<Integer> IN_TRANSIT = List.of(0x90, 0x94, 0x88, 0x8C);

  private static final int DISCARD_AT_EACH_NODE = 0x8D;
  private static final int RELEASE_AT_THE_END = 0x82;

  private final Weather weather;

  /** Whether it has the messages and parameters of T-ISUP. */
  private final boolean german;

  private final Consumer<IsupMessage> send;
  private final Runnable provoking;
  private int changes;
  private boolean promisedToHold;

  /** {@code provoking} runs before it does something for which the call may be released. */
  RandomSignals(Weather weather, boolean german, Consumer<IsupMessage> send, Runnable provoking) {
    this.weather = weather;
    this.german = german;
    this.send = send;
    this.provoking = provoking;
  }

  boolean hasPromisedToHold() {
    return promisedToHold;
  }

  /** As the callee's side. */
  void backward(boolean answered) {
    int roll = weather.random.nextInt(20);
    if (roll < 9 && german) {
      int band = weather.oneOf(RandomTariffs.BANDS);
      boolean first = weather.chance(answered ? 10 : 50);
      send.accept(first ? Signals.chg(band) : Signals.chge(changes++ % 128, band));
    } else if (roll < (german ? 12 : 14)) {
      send.accept(tariffMessage(answered));
    } else if (roll < 17) {
      send.accept(Signals.idr(weather.oneOf(List.of(1, 2, 3, 3))));
    } else if (roll == 17) {
      send.accept(german ? Signals.LOG_THE_CALL : Signals.idr(1));
    } else {
      eitherWay();
    }
  }

  void eitherWay() {
    int roll = weather.random.nextInt(20);
    if (roll < 6) {
      send.accept(Signals.otherApplication(weather.newSerial()));
    } else if (roll == 6) {
      provoking.run();
      send.accept(Signals.unknown(RELEASE_AT_THE_END, weather.newSerial()));
    } else {
      int instruction = roll == 7 ? DISCARD_AT_EACH_NODE : weather.oneOf(IN_TRANSIT);
      send.accept(Signals.unknown(instruction, weather.newSerial()));
    }
  }

  /** As the caller's side. */
  void heard(IsupMessage message) {
    switch (message.type()) {
      case CHGE -> acknowledge(Signals.sequence(message), Signals.band(message));
      case IDR -> identify(Signals.asked(message));
      case NANA -> promisedToHold &= !message.equals(Signals.END_THE_HOLD);
      default -> {}
    }
  }

  private IsupMessage tariffMessage(boolean answered) {
    int serial = weather.newSerial();
    return switch (weather.random.nextInt(answered ? 8 : 5)) {
      case 4, 5 -> Signals.apm(TariffOctets.start(""), serial);
      case 6 -> Signals.apm(TariffOctets.stop(false, ""), serial);
      case 7 -> Signals.apm(TariffOctets.aocrg(1 + weather.random.nextInt(99)), serial);
      default ->
          Signals.crgt(
              weather.oneOf(
                  List.of(
                      TariffOctets.CHARGE,
                      TariffOctets.CHARGE,
                      TariffOctets.CHARGE_WITH_RESTART,
                      TariffOctets.CHARGE_AFTER_START)),
              1 + weather.random.nextInt(9),
              weather.oneOf(List.of(0, 15)),
              serial);
    };
  }

  private void acknowledge(int sequence, int band) {
    IsupMessage right = Signals.chgea(sequence, band, Signals.CHANGED);
    if (weather.chance(85)) {
      send.accept(right);
      return;
    }
    provoking.run();
    String how = weather.oneOf(List.of("late", "late", "refusing", "misnumbered", "missing"));
    weather.happen("CHGEA " + how, "");
    switch (how) {
      case "late" -> within(9000, right);
      case "refusing" -> send.accept(Signals.chgea(sequence, band, Signals.NOT_CHANGED));
      case "misnumbered" -> send.accept(Signals.chgea((sequence + 5) % 128, band, Signals.CHANGED));
      default -> {}
    }
  }

  private void identify(int asked) {
    int given = weather.chance(80) ? asked : asked & weather.random.nextInt(4);
    IsupMessage irs = Signals.irs(given, german && weather.chance(30));
    promisedToHold |= given >= 2;
    if (weather.chance(80)) {
      send.accept(irs);
    } else if (weather.chance(60)) {
      within(10_000, irs);
    }
  }

  private void within(int ms, IsupMessage message) {
    weather.clock.schedule(
        Duration.ofMillis(weather.random.nextInt(ms)), () -> send.accept(message));
  }
}
