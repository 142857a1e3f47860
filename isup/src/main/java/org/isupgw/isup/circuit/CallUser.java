package org.isupgw.isup.circuit;

import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.profile.Role;
import org.jspecify.annotations.Nullable;

/**
 * The call logic on top of one circuit. It may call back into the circuits from any of these
 * methods. After {@link #released} or {@link #repeatAttempt} it hears nothing more of this call.
 */
public interface CallUser {
  /** A message that is valid in the state of the call, and whose mandatory parameters are sound. */
  void received(IsupMessage message);

  /** The call has ended, other than by the user's own {@link IsupCall#release}. */
  void released(Release release);

  /**
   * Our seizure was lost before any backward message (Q.767 D.2.9.1). The user seizes again, and
   * limits how often.
   */
  void repeatAttempt(String why);

  /** What kind of exchange we are in this call, as of now. */
  default Role role() {
    return Role.END;
  }

  /**
   * Something happens that may change {@link IsupCall#saved} or send a message for the call. This
   * comes before that message, and often. It must not call back.
   */
  default void changing() {}

  /** The answer to {@link IsupCall#awaitVacancy}: the B-channel is free. */
  default void vacated() {}

  /**
   * The answer to {@link IsupCall#checkContinuity}: the tone has come back, the B-channel is free
   * again, and the user is to send the COT.
   */
  default void checkPassed() {}

  /** The id by which the operator knows the call, if it has one. */
  default @Nullable String callId() {
    return null;
  }

  /** Whether a call with priority may take this one's circuit. It must not call back. */
  default boolean isPreemptable() {
    return false;
  }

  /** Whether the call may have a circuit that only {@link TrunkGroup#drain} has blocked. */
  default boolean isEmergency() {
    return false;
  }

  /** Whether this is an emergency or priority call. */
  default boolean outranksCongestion() {
    return false;
  }

  /** The cause for the expiry of T7, given the profile's. It must not call back. */
  default CauseValue timeoutCause(CauseValue usual) {
    return usual;
  }

  /**
   * T9 or T6 has expired. True if the user keeps the circuit all the same, and will release it
   * within a time of its own. Of this circuit it may only use its own {@link IsupCall}.
   */
  default boolean keepsCircuit(Release timeout) {
    return false;
  }
}
