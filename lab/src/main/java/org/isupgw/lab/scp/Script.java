package org.isupgw.lab.scp;

import java.util.List;
import java.util.Map;
import org.isupgw.inap.dialogue.Answer;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.Operation;
import org.isupgw.isup.PartyNumber;

/** Service logic that answers by itself. It runs on the SCP's scheduler, and must not wait. */
public interface Script {
  /** Never answers. */
  Script SILENT = (dialogue, operation) -> {};

  /** An operation has come. The dialogue is no longer open if it came in an END. */
  void heard(ScpDialogue dialogue, Operation operation);

  /** A result or an error has come. */
  default void answered(ScpDialogue dialogue, Answer answer) {}

  /** Answers the first operation of each dialogue with an END that holds these. */
  static Script answering(Operation... operations) {
    return (dialogue, operation) -> dialogue.ends(operations);
  }

  /** Connects to the first number, and to each next one on busy, no answer or failure. */
  static Script freephone(PartyNumber... numbers) {
    return new Freephone(List.of(numbers));
  }

  /** Chooses by the service key of the InitialDP. Any other dialogue gets missingCustomerRecord. */
  static Script byServiceKey(Map<Integer, Script> services) {
    return (dialogue, operation) -> {
      Script service = dialogue.initialDp().map(dp -> services.get(dp.serviceKey())).orElse(null);
      if (service == null) {
        dialogue.refuses(InapError.MISSING_CUSTOMER_RECORD);
      } else {
        service.heard(dialogue, operation);
      }
    };
  }
}
