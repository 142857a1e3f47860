package org.isupgw.inap.dialogue;

import org.isupgw.inap.ops.DigitsResponse;
import org.isupgw.inap.ops.InapError;
import org.isupgw.inap.ops.Operation;
import org.jspecify.annotations.Nullable;

/** What the far end said to an operation of ours. */
public sealed interface Answer {
  /** The operation that is answered. */
  Operation operation();

  /** It succeeded; only PromptAndCollectUserInformation has digits. */
  record Succeeded(Operation operation, @Nullable DigitsResponse digits) implements Answer {}

  /** It failed. */
  record Failed(Operation operation, InapError error) implements Answer {}

  /**
   * It was not understood, or its answer was not.
   *
   * @param problem in plain words, such as "mistyped argument"
   */
  record Rejected(Operation operation, String problem) implements Answer {}
}
