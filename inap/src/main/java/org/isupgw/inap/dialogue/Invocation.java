package org.isupgw.inap.dialogue;

import org.isupgw.inap.ops.DigitsResponse;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.Operation;

/** An operation that the far end invoked. Its answer is queued; only the first one counts. */
public interface Invocation {
  Operation operation();

  /** Whether a Cancel with this invoke id means it. */
  default boolean hasId(int invokeId) {
    return false;
  }

  /** The empty result of ActivityTest and ActivateServiceFiltering. */
  void result();

  /** The result of PromptAndCollectUserInformation. */
  void result(DigitsResponse digits);

  /** Nothing is sent for an operation that has no errors, such as Continue or ReleaseCall. */
  void error(InapError error);
}
