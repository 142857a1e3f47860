package org.isupgw.isup.service;

import java.util.Optional;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.circuit.IsupCall;
import org.isupgw.isup.circuit.Release;
import org.isupgw.isup.profile.Role;
import org.isupgw.isup.tariff.Meter;
import org.isupgw.isup.tariff.Tariffs;
import org.jspecify.annotations.Nullable;

/**
 * The call logic on top of a {@link ServiceChain}. It may call back into the chain from any method
 * that returns nothing. Once the call is over for it, it hears only of a hold and of charge bands.
 */
public interface ServiceUser {
  /**
   * Something happens that may change {@link ServiceChain#saved} or send a message for the call.
   * This comes before that message, and often. It must not call back.
   */
  default void changing() {}

  /** The procedures have let an incoming call through, with this IAM. */
  default void offered(IsupMessage iam) {}

  /** Any other message that the procedures have let through. */
  void received(IsupMessage message);

  /** The call has ended, other than by the user's own {@link ServiceChain#release}. */
  void released(Release release);

  /** Our seizure was lost before any backward message. The user seizes again, or gives up. */
  void repeatAttempt(String why);

  /**
   * A pre-emption has freed a circuit. The user gives up what it holds for a circuit, and seizes
   * again at once. This does not count as a repeat attempt.
   */
  default void seizeAgain() {}

  /** The answer to {@link IsupCall#awaitVacancy}. */
  default void vacated() {}

  /** The answer to {@link IsupCall#checkContinuity}. The user is to send the COT. */
  default void checkPassed() {}

  /** The facts have gained a charge band. */
  default void chargeBandTaken() {}

  /** The call's one meter, which both legs share. It is made at the first asking. */
  Meter meter();

  /** The charging tables in force. */
  Tariffs tariffs();

  /** The same one each time. It is asked for only in a call that has tariff information. */
  TariffApplication tariffApplication();

  /** The circuit outlasts the call, for a trace. {@link ServiceChain#endHold} cuts that short. */
  default void holdBegan() {}

  default void holdEnded() {}

  /** The user of an incoming call is to send an ACM that says nothing of the callee. */
  default void completeAddress() {}

  /** Whether that has happened to the call on its way to the present callee. */
  default boolean took(Detour detour) {
    return false;
  }

  /** By the present or last other leg of the call; empty if there has been none. */
  Optional<Role> role();

  /** The role that the routes give an incoming call with this IAM. */
  Role roleByRoutes(IsupMessage iam);

  /** Whether an emergency number was dialled, whatever the IAM's number is by now. */
  default boolean isEmergency() {
    return false;
  }

  /** Whether the call has priority for that reason or by its route, whatever its IAM says. */
  default boolean hasPriority() {
    return false;
  }

  /** The id by which the operator knows the call, if it has one. */
  default @Nullable String callId() {
    return null;
  }

  /** The cause for the expiry of T7, given the profile's. */
  default CauseValue timeoutCause(CauseValue usual) {
    return usual;
  }
}
