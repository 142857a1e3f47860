package org.isupgw.isup.screen;

import static org.isupgw.isup.Parameters.MESSAGE_COMPATIBILITY;
import static org.isupgw.isup.Parameters.PARAMETER_COMPATIBILITY;

import java.util.Optional;
import org.isupgw.isup.Indicators;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.MessageCompatibility;
import org.isupgw.isup.ParameterCompatibility;
import org.isupgw.isup.profile.Profile;

/**
 * What the sender wants done with a message or parameter that we do not recognise.
 *
 * @param step what to do
 * @param otherwise what to do if the step is to pass on, and that is not possible
 * @param transit whether an exchange of type B is to pass it on, whatever the rest says
 */
record Instruction(Step step, Step otherwise, boolean notifies, boolean transit) {
  static final Instruction DEFAULT_FOR_MESSAGE =
      new Instruction(Step.DISCARD_MESSAGE, Step.DISCARD_MESSAGE, true, false);

  static final Instruction DEFAULT_FOR_PARAMETER =
      new Instruction(Step.DISCARD_PARAMETER, Step.DISCARD_PARAMETER, true, false);

  /** In rising order of weight. */
  enum Step {
    PASS_ON,
    DISCARD_PARAMETER,
    DISCARD_MESSAGE,
    RELEASE
  }

  static Optional<Instruction> ofMessage(IsupMessage message) {
    return message.get(MESSAGE_COMPATIBILITY).map(Instruction::readMessage);
  }

  /** Empty also where the profile has no compatibility information in this message. */
  static Optional<Instruction> ofParameter(Profile profile, IsupMessage message, int code) {
    if (!profile.carries(message.type(), PARAMETER_COMPATIBILITY)) {
      return Optional.empty();
    }
    return message
        .get(PARAMETER_COMPATIBILITY)
        .flatMap(all -> all.instructionsFor(code))
        .map(Instruction::readParameter);
  }

  /** Whether it says to pass on, at an exchange of type B or of type A. */
  boolean passes(boolean typeB) {
    return (typeB && transit) || step == Step.PASS_ON;
  }

  Step step(boolean canPassOn) {
    return step == Step.PASS_ON && !canPassOn ? otherwise : step;
  }

  private static Instruction readMessage(Indicators<MessageCompatibility> bits) {
    Step otherwise =
        switch (bits.get(MessageCompatibility.PASS_ON_NOT_POSSIBLE)) {
          case RELEASE_CALL -> Step.RELEASE;
          case DISCARD_MESSAGE -> Step.DISCARD_MESSAGE;
        };
    return new Instruction(
        heaviest(
            bits.get(MessageCompatibility.RELEASE_CALL),
            bits.get(MessageCompatibility.DISCARD_MESSAGE),
            false),
        otherwise,
        bits.get(MessageCompatibility.SEND_NOTIFICATION),
        !bits.get(MessageCompatibility.END_NODE));
  }

  private static Instruction readParameter(Indicators<ParameterCompatibility> bits) {
    Step otherwise =
        switch (bits.get(ParameterCompatibility.PASS_ON_NOT_POSSIBLE)) {
          case RELEASE_CALL, RESERVED -> Step.RELEASE;
          case DISCARD_MESSAGE -> Step.DISCARD_MESSAGE;
          case DISCARD_PARAMETER -> Step.DISCARD_PARAMETER;
        };
    return new Instruction(
        heaviest(
            bits.get(ParameterCompatibility.RELEASE_CALL),
            bits.get(ParameterCompatibility.DISCARD_MESSAGE),
            bits.get(ParameterCompatibility.DISCARD_PARAMETER)),
        otherwise,
        bits.get(ParameterCompatibility.SEND_NOTIFICATION),
        !bits.get(ParameterCompatibility.END_NODE));
  }

  private static Step heaviest(boolean release, boolean discardMessage, boolean discardParameter) {
    if (release) {
      return Step.RELEASE;
    }
    if (discardMessage) {
      return Step.DISCARD_MESSAGE;
    }
    return discardParameter ? Step.DISCARD_PARAMETER : Step.PASS_ON;
  }
}
