package org.isupgw.gateway.flow;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.isupgw.inap.ops.ApplyChargingReport;
import org.isupgw.inap.ops.CallInformationRequest;
import org.isupgw.inap.ops.FurnishChargingInformation;
import org.isupgw.inap.ops.Operation;
import org.isupgw.inap.ops.SendChargingInformation;
import org.isupgw.isup.Octets;
import org.isupgw.lab.scp.ScpDialogue;

/**
 * A prepaid service with one callee. It may fail, but it never frees a call of its limit. Its first
 * message gives the call an account number, by which {@link PrepaidWitness} finds the record.
 */
final class RandomPrepaid {
  /** How an account number begins. No other service furnishes two different octets. */
  static final String ACCOUNT = "acc0";

  private final Weather weather;
  private final RandomOperations lots;
  private final Set<ScpDialogue> dialogues = new HashSet<>();

  RandomPrepaid(Weather weather, RandomOperations lots) {
    this.weather = weather;
    this.lots = lots;
  }

  boolean has(ScpDialogue dialogue) {
    return dialogues.contains(dialogue);
  }

  void begin(ScpDialogue dialogue) {
    dialogues.add(dialogue);
    List<Operation> operations = new ArrayList<>();
    String account = ACCOUNT + "%04x".formatted(weather.newSerial());
    operations.add(new FurnishChargingInformation(Octets.parse(account)));
    if (weather.chance(60)) {
      operations.add(SendChargingInformation.ofBand(9 + weather.random.nextInt(6)));
    }
    if (weather.chance(50)) {
      operations.add(CallInformationRequest.all(null));
    }
    operations.add(lots.grant());
    operations.add(lots.plainConnect());
    if (weather.chance(15)) {
      dialogue.ends(operations.toArray(Operation[]::new));
    } else {
      dialogue.continues(operations.toArray(Operation[]::new));
    }
  }

  void heard(ScpDialogue dialogue, Operation operation) {
    if (operation instanceof ApplyChargingReport report && report.active()) {
      dialogue.after(
          Duration.ofMillis(weather.random.nextInt(weather.chance(85) ? 50 : 12_000)),
          () -> {
            if (weather.chance(75)) {
              dialogue.continues(lots.grant());
            } else {
              fail(dialogue);
            }
          });
    }
  }

  void fail(ScpDialogue dialogue) {
    switch (weather.random.nextInt(8)) {
      case 0 -> dialogue.aborts();
      case 1 -> dialogue.ends();
      case 2 -> dialogue.forgets();
      case 3 -> dialogue.ends(lots.grant());
      default -> {}
    }
  }
}
