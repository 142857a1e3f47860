package org.isupgw.inap.tcap;

import org.isupgw.inap.ber.Tlv;
import org.jspecify.annotations.Nullable;

/** A component of Q.773. Invoke ids are -128 to 127. Arguments stay undecoded. */
public sealed interface Component {
  /**
   * Stands for an operation or error code that is an object identifier. INAP has only local codes,
   * so this is one that it does not know.
   */
  int GLOBAL_CODE = Integer.MIN_VALUE;

  /** A request to perform an operation. */
  record Invoke(int invokeId, @Nullable Integer linkedId, int opcode, @Nullable Tlv argument)
      implements Component {}

  /**
   * An operation's success. The operation code and the result are both there, or neither is.
   *
   * @param last false for a part of a result of which more follows
   */
  record ReturnResult(int invokeId, boolean last, @Nullable Integer opcode, @Nullable Tlv result)
      implements Component {}

  /** An operation's failure. */
  record ReturnError(int invokeId, int errorCode, @Nullable Tlv parameter) implements Component {}

  /**
   * The refusal of a component.
   *
   * @param invokeId null if that could not be read
   */
  record Reject(@Nullable Integer invokeId, Problem problem) implements Component {}

  /**
   * What was received in place of a component, and is never sent. The dialogue has queued its
   * reject already, and has dropped the components after it.
   *
   * @param wasReject whether its tag was that of a reject, which is not rejected in turn
   */
  record Unreadable(@Nullable Integer invokeId, Problem problem, boolean wasReject)
      implements Component {}
}
