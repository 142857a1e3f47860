package org.isupgw.call.isup;

import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.CALL_HISTORY;
import static org.isupgw.isup.Parameters.NATURE_OF_CONNECTION;
import static org.isupgw.isup.Parameters.PROPAGATION_DELAY;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;

import java.util.Optional;
import org.isupgw.isup.BackwardCall;
import org.isupgw.isup.Indicators;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Medium;
import org.isupgw.isup.NatureOfConnection;
import org.isupgw.isup.NatureOfConnection.ContinuityCheck;
import org.isupgw.isup.profile.CallOptions;
import org.isupgw.isup.profile.Profile;
import org.isupgw.mapping.service.CallProgress;
import org.isupgw.runtime.Saved;
import org.jspecify.annotations.Nullable;

/**
 * What the circuit of one leg adds to the description of the connection: echo control (Q.767
 * D.2.8), satellite hops, and propagation delay.
 */
final class Path {
  private static final int MOST_SATELLITES = 2;
  private static final int MOST_DELAY_MS = 0xFFFF;

  private final transient Profile profile;
  @Saved private boolean echoControlForward;
  private transient @Nullable Integer delayMs;

  Path(Profile profile) {
    this.profile = profile;
  }

  boolean marksEchoControl() {
    return echoControlForward;
  }

  /** Of an adopted call. */
  void restore(boolean marksEchoControl) {
    echoControlForward = marksEchoControl;
  }

  /**
   * An IAM that we have received, for the other leg. The far exchange has counted the circuit,
   * unless it keeps no delay counter.
   */
  IsupMessage received(IsupMessage iam) {
    IsupMessage marked = withEchoControl(iam);
    // The first backward message answers what the far exchange said, not what we add.
    echoControlForward &= nature(iam).get(NatureOfConnection.ECHO_CONTROL_INCLUDED);
    delayMs = iam.get(PROPAGATION_DELAY).orElse(null);
    return delayMs == null ? withDelay(marked) : marked;
  }

  /** An IAM of the other leg, to be sent. What it said of continuity was for that leg. */
  IsupMessage toSend(IsupMessage iam) {
    Indicators<NatureOfConnection> nature =
        nature(iam).with(NatureOfConnection.CONTINUITY_CHECK, ContinuityCheck.NOT_REQUIRED);
    if (profile.get(CallOptions.SATELLITE)) {
      int hops = Math.min(nature.get(NatureOfConnection.SATELLITES) + 1, MOST_SATELLITES);
      nature = nature.with(NatureOfConnection.SATELLITES, hops);
    }
    IsupMessage marked = withDelay(withEchoControl(iam.with(NATURE_OF_CONNECTION, nature)));
    delayMs = marked.get(PROPAGATION_DELAY).orElse(null);
    return marked;
  }

  /** The IAM, saying that a COT will follow for the path before us. */
  static IsupMessage awaitingCot(IsupMessage iam) {
    return iam.with(
        NATURE_OF_CONNECTION,
        nature(iam).with(NatureOfConnection.CONTINUITY_CHECK, ContinuityCheck.PREVIOUS_CIRCUIT));
  }

  /** The incoming circuit sets it, and only if its IAM spoke of echo control (Q.767 D.2.8.3.2). */
  void leaveBackwardEchoIndicator() {
    echoControlForward = false;
  }

  /** A backward message, received or to be sent. An answer reports the delay if no one else has. */
  IsupMessage backward(IsupMessage message) {
    IsupMessage marked = message;
    Optional<Indicators<BackwardCall>> indicators = message.get(BACKWARD_CALL);
    if (echoControlForward && indicators.isPresent()) {
      marked =
          marked.with(
              BACKWARD_CALL, indicators.get().with(BackwardCall.ECHO_CONTROL_INCLUDED, true));
    }
    if (!profile.get(CallOptions.DELAY_COUNTER)) {
      return marked.without(CALL_HISTORY);
    }
    boolean answer = CallProgress.isAnswer(message);
    return answer && delayMs != null && !message.has(CALL_HISTORY)
        ? marked.with(CALL_HISTORY, delayMs)
        : marked;
  }

  private IsupMessage withEchoControl(IsupMessage iam) {
    Medium medium = iam.get(TRANSMISSION_MEDIUM).orElse(Medium.SPEECH);
    echoControlForward =
        profile.get(CallOptions.ECHO_CONTROL)
            && profile.get(CallOptions.ECHO_INDICATORS)
            && (medium.equals(Medium.SPEECH) || medium.equals(Medium.AUDIO_3_1_KHZ));
    return echoControlForward
        ? iam.with(
            NATURE_OF_CONNECTION, nature(iam).with(NatureOfConnection.ECHO_CONTROL_INCLUDED, true))
        : iam;
  }

  /** Whether a message from the far exchange says that there is echo control on its side. */
  boolean hasFarEchoControl(IsupMessage received) {
    return profile.get(CallOptions.ECHO_INDICATORS)
        && (nature(received).get(NatureOfConnection.ECHO_CONTROL_INCLUDED)
            || received
                .get(BACKWARD_CALL)
                .map(bci -> bci.get(BackwardCall.ECHO_CONTROL_INCLUDED))
                .orElse(false));
  }

  /** A counter is begun only on circuits whose delay is configured. */
  private IsupMessage withDelay(IsupMessage iam) {
    if (!profile.get(CallOptions.DELAY_COUNTER)) {
      return iam.without(PROPAGATION_DELAY);
    }
    long own = profile.get(CallOptions.DELAY).toMillis();
    long sum = iam.get(PROPAGATION_DELAY).orElse(0) + own;
    return own == 0 ? iam : iam.with(PROPAGATION_DELAY, (int) Math.min(sum, MOST_DELAY_MS));
  }

  private static Indicators<NatureOfConnection> nature(IsupMessage iam) {
    return iam.get(NATURE_OF_CONNECTION).orElse(NatureOfConnection.EMPTY);
  }
}
