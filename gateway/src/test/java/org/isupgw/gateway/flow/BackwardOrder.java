package org.isupgw.gateway.flow;

import java.util.HashMap;
import java.util.Map;
import org.isupgw.isup.Cic;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageType;
import org.isupgw.mapping.service.CallProgress;

/** Watches, at the gateway's own port, that each caller gets ACM, CPG and ANM, or else CON. */
final class BackwardOrder {
  private enum Stage {
    NO_CALLER,
    SEIZED,
    ADDRESS_COMPLETE,
    ANSWERED,
    /**
     * An IAM has met a circuit that may have been busy, or cleared by a group message or a kill.
     */
    UNKNOWN
  }

  private final Map<Cic, Stage> stages = new HashMap<>();

  void seized(Cic cic) {
    stages.put(cic, stages.containsKey(cic) ? Stage.UNKNOWN : Stage.SEIZED);
  }

  /** The next process may repeat the answer of a call that has left the circuit. */
  void outdated(Cic cic) {
    stages.put(cic, Stage.UNKNOWN);
  }

  void killed() {
    stages.replaceAll((cic, stage) -> stage == Stage.NO_CALLER ? stage : Stage.UNKNOWN);
  }

  void sent(Cic cic, IsupMessage message) {
    Stage stage = stages.get(cic);
    MessageType type = message.type();
    boolean legal =
        switch (type) {
          case ACM, CON -> stage == Stage.SEIZED;
          case ANM -> stage == Stage.ADDRESS_COMPLETE;
          case CPG ->
              stage == Stage.ADDRESS_COMPLETE
                  || (stage != null && stage != Stage.SEIZED && !CallProgress.isAlerting(message));
          default -> true;
        };
    if (!legal && stage != Stage.UNKNOWN) {
      throw new Fault(Check.ORDER, cic, "got " + message + " at the stage " + stage);
    }
    switch (type) {
      case IAM -> stages.put(cic, Stage.NO_CALLER);
      case ACM -> stages.put(cic, Stage.ADDRESS_COMPLETE);
      case ANM, CON -> stages.put(cic, Stage.ANSWERED);
      case REL, RLC, RSC -> stages.remove(cic);
      default -> {}
    }
  }
}
