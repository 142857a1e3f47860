package org.isupgw.lab.scp;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.isupgw.inap.ops.BcsmEvent;
import org.isupgw.inap.ops.Connect;
import org.isupgw.inap.ops.DetectionPoint;
import org.isupgw.inap.ops.EventReportBCSM;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.inap.ops.Operation;
import org.isupgw.inap.ops.RequestReportBCSMEvent;
import org.isupgw.isup.PartyNumber;

/** Tries numbers in turn, and lets go of the call once it is answered or has none left to try. */
record Freephone(List<PartyNumber> numbers) implements Script {
  private static final Duration NO_ANSWER = Duration.ofSeconds(20);

  Freephone {
    if (numbers.isEmpty()) {
      throw new IllegalArgumentException("freephone needs a number to connect to");
    }
  }

  @Override
  public void heard(ScpDialogue dialogue, Operation operation) {
    boolean waits =
        operation instanceof InitialDP
            || (operation instanceof EventReportBCSM report && report.request());
    int attempt = dialogue.operationsHeard() - 1;
    if (!waits || attempt >= numbers.size()) {
      dialogue.ends();
    } else if (attempt == numbers.size() - 1) {
      dialogue.ends(Connect.to(numbers.get(attempt)));
    } else {
      boolean terminating =
          dialogue
              .initialDp()
              .map(InitialDP::detectionPoint)
              .filter(DetectionPoint::isTerminating)
              .isPresent();
      dialogue.continues(events(terminating), Connect.to(numbers.get(attempt)));
    }
  }

  private static RequestReportBCSMEvent events(boolean terminating) {
    UnaryOperator<DetectionPoint> twin = point -> terminating ? point.terminating() : point;
    List<BcsmEvent> events = new ArrayList<>();
    if (!terminating) {
      events.add(BcsmEvent.interrupted(DetectionPoint.ROUTE_SELECT_FAILURE));
    }
    events.add(BcsmEvent.interrupted(twin.apply(DetectionPoint.O_BUSY)));
    events.add(
        BcsmEvent.interrupted(twin.apply(DetectionPoint.O_NO_ANSWER))
            .withApplicationTimer(NO_ANSWER));
    events.add(BcsmEvent.notified(twin.apply(DetectionPoint.O_ANSWER)));
    events.add(BcsmEvent.notified(twin.apply(DetectionPoint.O_ABANDON)));
    return new RequestReportBCSMEvent(events);
  }
}
