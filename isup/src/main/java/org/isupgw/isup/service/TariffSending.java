package org.isupgw.isup.service;

import static org.isupgw.isup.MessageType.APM;
import static org.isupgw.isup.Parameters.APPLICATION_TRANSPORT;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.profile.TariffOptions;
import org.isupgw.isup.tariff.Tariff;
import org.isupgw.isup.tariff.Tariffs;
import org.isupgw.runtime.Timer;

/**
 * Tells the caller's exchange the tariff of the band table, as the charge determination point of ES
 * 201 296 (HIF-004 24). A change is announced ahead as the next tariff, at a moment of each call's
 * own, so that a time of the table brings no burst of messages. What it must remember is in the
 * facts of the record, which are saved.
 */
final class TariffSending extends Procedure {
  static final String ORDERED = "tariffMessagesOrdered";
  static final String ANSWER = "tariffAccepted";

  private static final String SENT = "tariffSent";
  private static final String PARTNER = "tariffPartner";
  private static final String THEN = ", then ";
  private static final String AT = " at ";

  /** Longer than any Tcrga, during which no further crgt may be sent. */
  private static final Duration REST = Duration.ofMinutes(1);

  private static final Duration ANNOUNCED_AHEAD = Duration.ofMinutes(30);
  private static final Duration SWITCH_OVER_STEP = Duration.ofMinutes(15);

  private record Change(int band, Instant at) {}

  private final transient Timer timer;

  private TariffSending(ServiceCall call) {
    super(call);
    timer = new Timer(call.trunk.scheduler());
  }

  /** Empty unless the trunk group asks for it. */
  static Optional<TariffSending> of(ServiceCall call) {
    return call.isIncoming() && call.profile.get(TariffOptions.SENDS)
        ? Optional.of(new TariffSending(call))
        : Optional.empty();
  }

  /** The call goes on, whatever the answer. */
  static void acknowledged(ServiceCall call, TariffApplication.Acknowledged crga) {
    if (call.facts.get(ANSWER).isEmpty()) {
      return;
    }
    call.facts.note(ANSWER, crga.accepted());
    if (crga.accepted()) {
      call.facts.note(PARTNER, crga.partner());
    } else {
      call.trunk.maintenance().accept(call.describe() + ": the origin has refused our tariff");
    }
  }

  @Override
  void send(IsupMessage message) {
    switch (message.type()) {
      case ACM, CPG -> {
        super.send(message);
        if (CallZoning.showsTheCallee(message)) {
          begin();
        }
      }
      case ANM, CON -> {
        begin();
        super.send(message);
      }
      default -> super.send(message);
    }
  }

  /** Adopted calls look at the table in different seconds. */
  void activate(int cic) {
    if (call.facts.get(SENT).isPresent()) {
      timer.start(Duration.ofSeconds(1 + cic % REST.toSeconds()), this::look);
    }
  }

  @Override
  void stop() {
    timer.stop();
  }

  private void begin() {
    if (call.facts.get(SENT).isEmpty() && call.life.state().hasUser()) {
      look();
    }
  }

  /**
   * If the other leg carries APP, the tariff is for an exchange beyond to tell. An SCP's comes
   * first.
   */
  private void look() {
    if (call.role().passes(APM, APPLICATION_TRANSPORT) || call.facts.get(ORDERED).isPresent()) {
      return;
    }
    Tariffs tables = call.user.tariffs();
    Instant now = call.trunk.wallClock().instant();
    String number = CallZoning.calledNumber(call);
    Optional<Integer> band = TableBand.of(call, number, now);
    Optional<Tariff> tariff = band.flatMap(tables::tariff);
    if (tariff.isPresent() && call.trunk.group().relation().reachable()) {
      Optional<Change> next = nextChange(number, now, tariff.get());
      String state = band.orElseThrow() + next.map(c -> THEN + c.band() + AT + c.at()).orElse("");
      if (!state.equals(held(now))) {
        tell(
            next.flatMap(
                    c ->
                        tables
                            .tariff(c.band())
                            .map(t -> tariff.get().switchingTo(t.rates(), c.at())))
                .orElse(tariff.get()),
            state);
      }
    }
    if (call.facts.get(SENT).isPresent()) {
      timer.start(REST, this::look);
    }
  }

  /** A switch-over is at a quarter of an hour, and keeps the format. Others are told when due. */
  private Optional<Change> nextChange(String number, Instant now, Tariff present) {
    Tariffs tables = call.user.tariffs();
    return tables
        .nextChange(number, now)
        .filter(at -> at.isBefore(now.plus(ANNOUNCED_AHEAD)))
        .filter(at -> at.getEpochSecond() % SWITCH_OVER_STEP.toSeconds() == 0)
        .flatMap(at -> TableBand.of(call, number, at).map(band -> new Change(band, at)))
        .filter(c -> tables.tariff(c.band()).map(Tariff::unit).equals(Optional.of(present.unit())));
  }

  /** What the origin has by now, in the form of {@link #SENT}. */
  private String held(Instant now) {
    String sent = call.facts.get(SENT).orElse("");
    int at = sent.indexOf(AT);
    return at >= 0 && !now.isBefore(Instant.parse(sent.substring(at + AT.length())))
        ? sent.substring(sent.indexOf(THEN) + THEN.length(), at)
        : sent;
  }

  private void tell(Tariff tariff, String state) {
    call.user
        .tariffApplication()
        .tell(tariff, call.facts.get(PARTNER).orElse(""))
        .ifPresentOrElse(
            crgt -> {
              call.user.changing();
              call.facts.note(SENT, state);
              call.facts.note(ANSWER, false);
              ApplicationMessage.of(crgt).inApm(true).forEach(super::send);
            },
            () -> cannotTell(state));
  }

  private void cannotTell(String state) {
    if (call.facts.get("tariffNotSent").isEmpty()) {
      call.user.changing();
      call.facts.note("tariffNotSent", state);
      String why = ": ES 201 296 cannot express the tariff of band ";
      call.trunk.maintenance().accept(call.describe() + why + state);
    }
  }
}
