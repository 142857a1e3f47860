package org.isupgw.gateway.flow;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.isupgw.db.CallRecord;
import org.isupgw.gateway.flow.ChargeWitness.Step;
import org.isupgw.gateway.flow.Wiretap.Outage;
import org.isupgw.inap.ops.ApplyCharging;
import org.isupgw.inap.ops.FurnishChargingInformation;
import org.isupgw.inap.ops.Operation;
import org.isupgw.inap.ops.SendChargingInformation;
import org.isupgw.isup.Octets;

/** Holds each call of {@link RandomPrepaid} to the time and the band that have reached the SSP. */
final class PrepaidWitness {
  /** The longest {@code guard} of {@link RandomIn}, for which a call may wait for more time. */
  private static final Duration GUARD = Duration.ofSeconds(10);

  /** How long a process may take to end a call whose time is up. */
  private static final long SLACK_MS = 100;

  private static final class Account {
    final Octets dialogue;
    final List<ApplyCharging> grants = new ArrayList<>();
    final List<Step> bands = new ArrayList<>();

    Account(Octets dialogue) {
      this.dialogue = dialogue;
    }
  }

  private final Weather weather;
  private final Map<Octets, Account> byDialogue = new HashMap<>();
  private final Map<String, Account> byNumber = new HashMap<>();
  private final Set<Octets> garbled = new HashSet<>();

  PrepaidWitness(Weather weather) {
    this.weather = weather;
  }

  /** Nobody knows what the gateway has made of a message in that dialogue. */
  void garbled(Octets dialogue) {
    garbled.add(dialogue);
  }

  void delivered(Octets dialogue, Operation operation) {
    if (operation instanceof FurnishChargingInformation furnished) {
      String number = HexFormat.of().formatHex(furnished.characteristics().toByteArray());
      if (number.startsWith(RandomPrepaid.ACCOUNT) && !byNumber.containsKey(number)) {
        byNumber.put(number, new Account(dialogue));
        byDialogue.put(dialogue, byNumber.get(number));
      }
    }
    Account account = byDialogue.get(dialogue);
    if (account != null && operation instanceof ApplyCharging grant) {
      account.grants.add(grant);
    } else if (account != null
        && operation instanceof SendChargingInformation told
        && told.band() != null) {
      weather
          .tap
          .setting
          .tariffs()
          .price(told.band())
          .map(
              price ->
                  new Step(
                      weather.now(),
                      "SCP " + told.band(),
                      account.bands.isEmpty(),
                      bill -> bill.tariff(price, false, false)))
          .ifPresent(account.bands::add);
    }
  }

  void check(CallRecord record) {
    Account account = byNumber.get(record.details().get("chargingInformation1"));
    if (account == null || garbled.contains(account.dialogue) || record.answerTime() == null) {
      return;
    }
    Instant answer = record.answerTime();
    Instant end = record.releaseTime();
    Duration granted =
        account.grants.stream().map(ApplyCharging::period).reduce(Duration.ZERO, Duration::plus);
    boolean mayWait = account.grants.stream().anyMatch(grant -> !grant.releases());
    Instant limit = answer.plus(granted).plus(mayWait ? GUARD : Duration.ZERO);
    Check.PREPAID.that(
        !end.isAfter(weather.tap.afterRunning(limit, SLACK_MS)),
        record.id(),
        () -> "has lasted " + record.durationMs() + " ms on " + account.grants);
    if (record.reason().contains("was used up")) {
      Check.PREPAID.that(
          record.durationMs() >= account.grants.get(0).period().toMillis(),
          record.id(),
          () -> "is cut off after " + record.durationMs() + " ms of " + account.grants);
      weather.checked(
          "a prepaid call that was cut off", weather.tap.had(Outage.PROCESS, answer, end));
    }
    if (account.grants.size() > 1) {
      weather.count("checked a prepaid call with several periods");
    }
    if (!account.bands.isEmpty()) {
      List<Step> steps = new ArrayList<>(account.bands);
      steps.add(Step.answer(record));
      ChargeWitness.assertCharge(weather, record, steps);
    }
  }
}
