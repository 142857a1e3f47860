package org.isupgw.gateway.flow;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.isupgw.inap.dialogue.Answer;
import org.isupgw.inap.ops.ActivityTest;
import org.isupgw.inap.ops.ApplyChargingReport;
import org.isupgw.inap.ops.AssistRequestInstructions;
import org.isupgw.inap.ops.CollectInformation;
import org.isupgw.inap.ops.Connect;
import org.isupgw.inap.ops.ConnectToResource;
import org.isupgw.inap.ops.Continue;
import org.isupgw.inap.ops.DetectionPoint;
import org.isupgw.inap.ops.DisconnectForwardConnection;
import org.isupgw.inap.ops.EstablishTemporaryConnection;
import org.isupgw.inap.ops.EventReportBCSM;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.inap.ops.LegId;
import org.isupgw.inap.ops.Operation;
import org.isupgw.inap.ops.PromptAndCollectUserInformation;
import org.isupgw.inap.ops.ReleaseCall;
import org.isupgw.inap.ops.RequestReportBCSMEvent;
import org.isupgw.inap.ops.ServiceFilteringResponse;
import org.isupgw.inap.ops.SpecializedResourceReport;
import org.isupgw.inap.tcap.Component;
import org.isupgw.lab.scp.ScpDialogue;
import org.isupgw.lab.scp.Script;

/** The service logic of a {@link RandomScp}: mostly plausible, and sometimes not at all. */
final class RandomServices implements Script {
  private static final int UNKNOWN_OPERATION = 99;

  /** The dialogues in which the SCP has spoken, so that it must hear of their end. */
  final List<ScpDialogue> joined = new ArrayList<>();

  private final Weather weather;
  private final RandomOperations lots;
  private final RandomPrepaid prepaid;
  private final int mischiefPercent;

  RandomServices(Weather weather, RandomOperations lots) {
    this.weather = weather;
    this.lots = lots;
    prepaid = new RandomPrepaid(weather, lots);
    mischiefPercent = weather.oneOf(List.of(0, 5, 20));
  }

  @Override
  public void heard(ScpDialogue dialogue, Operation operation) {
    if (prepaid.has(dialogue)) {
      prepaid.heard(dialogue, operation);
    } else if (operation instanceof InitialDP dp
        && dp.serviceKey() == RandomIn.serviceKey(0)
        && weather.chance(40)) {
      joined.add(dialogue);
      prepaid.begin(dialogue);
    } else if (operation instanceof ApplyChargingReport report && report.active()) {
      reply(dialogue, () -> List.of(weather.chance(80) ? lots.grant() : lots.release()));
    } else if (operation instanceof InitialDP dp) {
      boolean collects =
          dp.serviceKey() == RandomIn.serviceKey(2)
              && !dp.calledNumber().endsWithSt()
              && weather.chance(70);
      reply(dialogue, collects ? this::collection : this::service);
    } else if (operation instanceof AssistRequestInstructions) {
      reply(dialogue, () -> weather.chance(70) ? interaction() : service());
    } else if (operation instanceof SpecializedResourceReport) {
      reply(dialogue, this::afterInteraction);
    } else if (operation instanceof EventReportBCSM report && report.request()) {
      reply(dialogue, () -> afterRequest(report, dialogue.initialDp().isEmpty()));
    } else if (operation instanceof ServiceFilteringResponse) {
      dialogue.forgets();
    }
  }

  @Override
  public void answered(ScpDialogue dialogue, Answer answer) {
    if (prepaid.has(dialogue)) {
      return;
    }
    if (answer.operation() instanceof PromptAndCollectUserInformation) {
      reply(dialogue, this::afterInteraction);
    } else if (answer instanceof Answer.Failed && weather.chance(60)) {
      reply(dialogue, this::service);
    }
  }

  /** Something that nothing has asked for. */
  void interfere(ScpDialogue dialogue) {
    int roll = weather.random.nextInt(100);
    if (prepaid.has(dialogue)) {
      if (roll < 2 * mischiefPercent) {
        prepaid.fail(dialogue);
      }
    } else if (roll < 2 * mischiefPercent) {
      misbehave(dialogue);
    } else if (roll < 60) {
      send(
          dialogue,
          List.of(weather.oneOf(List.of(new ActivityTest(), lots.charging(), lots.metering()))));
    } else if (roll < 65) {
      send(dialogue, List.of(lots.release()));
    }
  }

  /** A call of the SCP's own. */
  List<Operation> initiated() {
    List<Operation> operations = new ArrayList<>(List.of(lots.initiate()));
    if (weather.chance(80)) {
      operations.add(lots.interrupting(DetectionPoint.O_ANSWER, DetectionPoint.O_BUSY));
    }
    if (weather.chance(30)) {
      operations.add(lots.anyEvents());
    }
    if (weather.chance(90)) {
      operations.add(new Continue());
    }
    return operations;
  }

  private void reply(ScpDialogue dialogue, Supplier<List<Operation>> operations) {
    dialogue.after(
        Duration.ofMillis(weather.random.nextInt(weather.chance(95) ? 50 : 12_000)),
        () -> {
          if (weather.chance(mischiefPercent)) {
            misbehave(dialogue);
          } else {
            send(dialogue, operations.get());
          }
        });
  }

  private void send(ScpDialogue dialogue, List<Operation> operations) {
    Operation last = operations.get(operations.size() - 1);
    boolean decides =
        last instanceof Connect || last instanceof Continue || last instanceof ReleaseCall;
    boolean arms = operations.stream().anyMatch(RequestReportBCSMEvent.class::isInstance);
    if (weather.chance(decides && !arms ? 50 : 4)) {
      dialogue.ends(operations.toArray(Operation[]::new));
      return;
    }
    if (!joined.contains(dialogue)) {
      joined.add(dialogue);
    }
    if (weather.chance(20)) {
      operations.forEach(dialogue::continues);
    } else {
      dialogue.continues(operations.toArray(Operation[]::new));
    }
    if (last instanceof EstablishTemporaryConnection && weather.chance(85)) {
      dialogue.after(
          Duration.ofMillis(weather.random.nextInt(20_000)),
          () -> send(dialogue, before(new DisconnectForwardConnection(), service())));
    }
  }

  private List<Operation> service() {
    List<Operation> service =
        switch (weather.random.nextInt(20)) {
          case 0, 1 -> List.of(lots.connect());
          case 2, 3, 4 -> List.of(lots.rerouting(), lots.connect());
          case 5, 6 -> List.of(lots.followOn(), lots.connect());
          case 7, 8 -> List.of(lots.anyEvents(), lots.connect());
          case 9, 10, 11, 17, 18, 19 -> interaction();
          case 12, 15 -> List.of(lots.temporary());
          case 13 -> collection();
          case 14 -> List.of(lots.anyEvents(), new Continue());
          default -> List.of(weather.chance(50) ? new Continue() : lots.release());
        };
    return switch (weather.random.nextInt(40)) {
      case 0, 1, 2, 3, 4, 5 -> before(lots.charging(), service);
      case 6, 7 -> before(lots.resetTimer(), service);
      case 8 -> before(lots.gap(), service);
      case 9, 10, 11, 12, 13 -> before(lots.metering(), service);
      default -> service;
    };
  }

  private List<Operation> collection() {
    return List.of(lots.moreDigits(), new CollectInformation());
  }

  private List<Operation> interaction() {
    return weather.chance(20)
        ? List.of(ConnectToResource.LOCAL, lots.play(), lots.prompt())
        : List.of(ConnectToResource.LOCAL, weather.chance(50) ? lots.play() : lots.prompt());
  }

  private List<Operation> afterInteraction() {
    return switch (weather.random.nextInt(8)) {
      case 0 -> List.of(lots.prompt());
      case 1 -> List.of(lots.release());
      case 2 -> List.of(lots.followOn(), lots.connect());
      default -> before(new DisconnectForwardConnection(), service());
    };
  }

  private List<Operation> afterRequest(EventReportBCSM report, boolean ownCall) {
    DetectionPoint point = report.point().originating();
    if (point == DetectionPoint.O_ANSWER) {
      return ownCall ? interaction() : List.of(lots.charging(), new Continue());
    }
    if (point == DetectionPoint.O_ABANDON
        || (point == DetectionPoint.O_DISCONNECT && report.leg() == LegId.CALLING)) {
      return List.of(lots.charging(), weather.chance(50) ? new Continue() : lots.release());
    }
    return weather.chance(15) ? List.of(new Continue()) : service();
  }

  private void misbehave(ScpDialogue dialogue) {
    String how =
        weather.oneOf(
            List.of("errs", "aborts", "forgets", "is silent", "ends", "invents", "babbles"));
    how = weather.chance(40) ? "babbles" : how;
    weather.happen("SCP " + how, "");
    switch (how) {
      case "errs" -> {
        if (dialogue.operationsHeard() > 0) {
          dialogue.refuses(weather.oneOf(List.of(InapError.values())));
        }
      }
      case "aborts" -> dialogue.aborts();
      case "forgets" -> dialogue.forgets();
      case "ends" -> dialogue.ends();
      case "invents" -> dialogue.sendsRaw(new Component.Invoke(-7, null, UNKNOWN_OPERATION, null));
      case "babbles" -> {
        List<Operation> any = new ArrayList<>();
        do {
          any.add(lots.any());
        } while (any.size() < 4 && weather.chance(50));
        send(dialogue, any);
      }
      default -> {}
    }
  }

  private static List<Operation> before(Operation first, List<Operation> rest) {
    List<Operation> all = new ArrayList<>(List.of(first));
    all.addAll(rest);
    return all;
  }
}
