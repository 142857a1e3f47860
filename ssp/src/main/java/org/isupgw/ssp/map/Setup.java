package org.isupgw.ssp.map;

import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.Parameters.ACCESS_TRANSPORT;
import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.CALLED_IN_NUMBER;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.CORRELATION_ID;
import static org.isupgw.isup.Parameters.FORWARD_CALL;
import static org.isupgw.isup.Parameters.GENERIC_NUMBER;
import static org.isupgw.isup.Parameters.LOCATION_NUMBER;
import static org.isupgw.isup.Parameters.NATURE_OF_CONNECTION;
import static org.isupgw.isup.Parameters.OPTIONAL_BACKWARD_CALL;
import static org.isupgw.isup.Parameters.OPTIONAL_FORWARD_CALL;
import static org.isupgw.isup.Parameters.ORIGINAL_CALLED_NUMBER;
import static org.isupgw.isup.Parameters.PROPAGATION_DELAY;
import static org.isupgw.isup.Parameters.REDIRECTING_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTION_INFORMATION;
import static org.isupgw.isup.Parameters.SCF_ID;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;
import static org.isupgw.isup.Parameters.USER_SERVICE_INFORMATION;
import static org.isupgw.isup.Parameters.USER_SERVICE_INFORMATION_PRIME;
import static org.isupgw.isup.Parameters.USER_TELESERVICE;

import java.util.Optional;
import java.util.Set;
import org.isupgw.inap.ops.AssistRequestInstructions;
import org.isupgw.inap.ops.Connect;
import org.isupgw.inap.ops.DetectionPoint;
import org.isupgw.inap.ops.EstablishTemporaryConnection;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.inap.ops.InitiateCallAttempt;
import org.isupgw.isup.BackwardCall;
import org.isupgw.isup.Category;
import org.isupgw.isup.ForwardCall;
import org.isupgw.isup.ForwardCall.IsupPreference;
import org.isupgw.isup.Indicators;
import org.isupgw.isup.IsupMessage;
import org.isupgw.isup.Medium;
import org.isupgw.isup.NatureOfConnection;
import org.isupgw.isup.Octets;
import org.isupgw.isup.OptionalBackwardCall;
import org.isupgw.isup.OptionalForwardCall;
import org.isupgw.isup.OptionalForwardCall.CugCall;
import org.isupgw.isup.Parameter;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.PartyNumber.Qualifier;
import org.isupgw.isup.Q931Element;
import org.isupgw.isup.RedirectionInformation;
import org.isupgw.isup.profile.CallOptions;
import org.isupgw.isup.profile.InParameters;
import org.jspecify.annotations.Nullable;

/**
 * Maps between the IAM and the operations that set a call up (ETR 164, tables 4, 5 and 9 to 11).
 */
public final class Setup {
  /** Twice what any profile sends, so a number that is cut here is refused as too long. */
  private static final int MOST_SIGNALS = 2 * CallOptions.MOST_SIGNALS;

  /** As a generic number it grows by two octets, and must still fit a parameter. */
  private static final int LONGEST_ID = 253;

  private static final int MOST_DIVERSIONS = 5;

  private static final Set<Medium> AUDIBLE =
      Set.of(Medium.SPEECH, Medium.AUDIO_3_1_KHZ, Medium.PREFERRED_64K);

  /** 9.1.1.1.1. */
  private static final IsupMessage EARLY_ACM =
      IsupMessage.of(ACM)
          .with(
              BACKWARD_CALL,
              BackwardCall.EMPTY
                  .with(BackwardCall.ISUP_ALL_THE_WAY, true)
                  .with(BackwardCall.ISDN_ACCESS, true));

  private Setup() {}

  /** Table 4. What the IAM lacks, or has malformed, is left out. */
  public static InitialDP initialDp(IsupMessage iam, int serviceKey, DetectionPoint point) {
    return InitialDP.of(serviceKey)
        .withDetectionPoint(point)
        .withCalledNumber(iam.get(CALLED_NUMBER).orElse(null))
        .withCallingNumber(iam.get(CALLING_NUMBER).orElse(null))
        .withCategory(iam.get(CALLING_CATEGORY).orElse(null))
        .withLocationNumber(iam.get(LOCATION_NUMBER).orElse(null))
        .withOriginalCalledNumber(iam.get(ORIGINAL_CALLED_NUMBER).orElse(null))
        .withHighLayer(
            iam.get(USER_TELESERVICE)
                .or(() -> iam.get(ACCESS_TRANSPORT).flatMap(all -> all.get(Q931Element.HIGH_LAYER)))
                .orElse(null))
        .withAdditionalCallingNumber(
            GenericNumbers.first(iam, Qualifier.ADDITIONAL_CALLING).orElse(null))
        .withForwardCall(iam.get(FORWARD_CALL).orElse(null))
        .withBearerCapability(
            iam.get(USER_SERVICE_INFORMATION_PRIME)
                .or(() -> iam.get(USER_SERVICE_INFORMATION))
                .orElse(null))
        .withRedirectingNumber(iam.get(REDIRECTING_NUMBER).orElse(null))
        .withRedirection(iam.get(REDIRECTION_INFORMATION).orElse(null));
  }

  /** Table 10. Empty if the IAM has no correlation id that can be passed on. */
  public static Optional<AssistRequestInstructions> assistRequest(IsupMessage iam) {
    return iam.get(CORRELATION_ID)
        .filter(id -> !id.isEmpty() && id.length() <= LONGEST_ID)
        .map(AssistRequestInstructions::ofGenericDigits);
  }

  /**
   * Table 5, 9.5.3 and 11.2.1, for the first destination of the Connect.
   *
   * @param iam as received, with all the digits so far in its called number
   */
  public static IsupMessage connected(IsupMessage iam, Connect connect) {
    PartyNumber dialled = iam.get(CALLED_NUMBER).orElse(PartyNumber.subsequent(""));
    PartyNumber called = destination(dialled, connect);
    IsupMessage result = called.digits().equals(dialled.digits()) ? iam : withoutOldNumber(iam);
    result = result.with(CALLED_NUMBER, called);
    result = replace(result, ORIGINAL_CALLED_NUMBER, connect.originalCalledNumber());
    result = replace(result, CALLING_CATEGORY, connect.category());
    result = replace(result, REDIRECTING_NUMBER, connect.redirectingNumber());
    result = replace(result, REDIRECTION_INFORMATION, plausible(connect.redirection()));
    PartyNumber calling = connect.callingNumber();
    if (calling != null && calling.signals().length() <= MOST_SIGNALS) {
      result =
          GenericNumbers.without(result, Qualifier.ADDITIONAL_CALLING)
              .adding(GENERIC_NUMBER, calling.withQualifier(Qualifier.ADDITIONAL_CALLING));
    }
    // Those that came with the call were for this node.
    result = result.without(CORRELATION_ID).without(SCF_ID);
    return withIds(result, connect.correlationId(), connect.scfId());
  }

  /** The IAM with the called IN number of 9.1.5, in place of any that came with it. */
  public static IsupMessage withCalledIn(IsupMessage iam, PartyNumber dialled) {
    return InParameters.with(iam, CALLED_IN_NUMBER, shown(dialled));
  }

  /** Table 9. */
  public static IsupMessage temporary(EstablishTemporaryConnection operation) {
    return withIds(
        originated(operation.address(), IsupPreference.REQUIRED),
        operation.correlationId(),
        operation.scfId());
  }

  /** Table 11. */
  public static IsupMessage initiated(InitiateCallAttempt operation) {
    return replace(
        originated(operation.destination(), IsupPreference.PREFERRED),
        CALLING_NUMBER,
        operation.callingNumber());
  }

  /** Whether a resource may be connected; if not, the call ends with cause 65 (9.5.1.1.1.1). */
  public static boolean canHear(IsupMessage iam) {
    return iam.get(TRANSMISSION_MEDIUM).filter(AUDIBLE::contains).isPresent();
  }

  /** The ACM at a Connect, or with {@code inBand} before a tone or an announcement. */
  public static IsupMessage earlyAcm(boolean inBand) {
    return inBand
        ? EARLY_ACM.with(
            OPTIONAL_BACKWARD_CALL,
            OptionalBackwardCall.EMPTY.with(OptionalBackwardCall.IN_BAND_INFORMATION, true))
        : EARLY_ACM;
  }

  /** Whether a filtered call must be released without its information (9.7.1.1). */
  public static boolean isClosedGroupWithoutOutgoingAccess(IsupMessage iam) {
    return iam.get(OPTIONAL_FORWARD_CALL)
        .map(indicators -> indicators.get(OptionalForwardCall.CUG_CALL))
        .equals(Optional.of(CugCall.OUTGOING_ACCESS_NOT_ALLOWED));
  }

  /** The dialled number as the caller and the callee may see it. */
  static PartyNumber shown(PartyNumber dialled) {
    return PartyNumber.of(dialled.nature(), dialled.digits()).withPlan(dialled.plan());
  }

  /** With cut and paste, the number is only as complete as the dialled one. */
  private static PartyNumber destination(PartyNumber dialled, Connect connect) {
    PartyNumber start = connect.destination();
    Integer cut = connect.cutAndPaste();
    if (cut == null) {
      return complete(start, start.digits());
    }
    String rest = dialled.digits().substring(Math.min(cut, dialled.digits().length()));
    PartyNumber pasted = complete(start, start.digits() + rest);
    return dialled.endsWithSt() ? pasted : pasted.withSignals(pasted.digits());
  }

  private static PartyNumber complete(PartyNumber form, String digits) {
    return form.withSignals(digits.substring(0, Math.min(digits.length(), MOST_SIGNALS))).withSt();
  }

  /** This speaks of the dialled number. The subaddress stays (table 12). */
  private static IsupMessage withoutOldNumber(IsupMessage iam) {
    return GenericNumbers.without(iam, Qualifier.ADDITIONAL_CALLED);
  }

  /** The SCP's redirection counter is kept within its range, as 163 TR 75.98 asks of an SSP. */
  private static @Nullable Indicators<RedirectionInformation> plausible(
      @Nullable Indicators<RedirectionInformation> given) {
    if (given == null
        || given.get(RedirectionInformation.REDIRECTING)
            == RedirectionInformation.Redirecting.NONE) {
      return given;
    }
    int counter = given.get(RedirectionInformation.COUNTER);
    int within = Math.max(1, Math.min(counter, MOST_DIVERSIONS));
    return within == counter ? given : given.with(RedirectionInformation.COUNTER, within);
  }

  /** The report prints the ISDN access indicator as 1, but calls it "non-ISDN", which is 0. */
  private static IsupMessage originated(PartyNumber called, IsupPreference preference) {
    return IsupMessage.of(IAM)
        .with(NATURE_OF_CONNECTION, NatureOfConnection.EMPTY)
        .with(
            FORWARD_CALL,
            ForwardCall.EMPTY
                .with(ForwardCall.ISUP_ALL_THE_WAY, true)
                .with(ForwardCall.ISUP_PREFERENCE, preference))
        .with(CALLING_CATEGORY, Category.ORDINARY)
        .with(TRANSMISSION_MEDIUM, Medium.AUDIO_3_1_KHZ)
        .with(CALLED_NUMBER, complete(called, called.digits()))
        .with(PROPAGATION_DELAY, 0);
  }

  private static IsupMessage withIds(
      IsupMessage iam, @Nullable Octets correlationId, @Nullable Octets scfId) {
    IsupMessage result =
        correlationId == null ? iam : InParameters.with(iam, CORRELATION_ID, correlationId);
    return scfId == null ? result : InParameters.with(result, SCF_ID, scfId);
  }

  private static <T> IsupMessage replace(IsupMessage iam, Parameter<T> key, @Nullable T value) {
    return value == null ? iam : iam.with(key, value);
  }
}
