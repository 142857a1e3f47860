package org.isupgw.inap.ops;

import java.util.function.Consumer;
import org.isupgw.isup.BearerCapability;
import org.isupgw.isup.Category;
import org.isupgw.isup.ForwardCall;
import org.isupgw.isup.HighLayer;
import org.isupgw.isup.Indicators;
import org.isupgw.isup.Medium;
import org.isupgw.isup.Octets;
import org.isupgw.isup.PartyNumber;
import org.isupgw.isup.RedirectionInformation;
import org.jspecify.annotations.Nullable;

/**
 * The SSF asks for instructions (ETR 164 Table 4). Start from {@link #of}.
 *
 * @param bearerCapability with {@code medium} one choice: where both are given, this is sent
 */
public record InitialDP(
    int serviceKey,
    @Nullable PartyNumber calledNumber,
    @Nullable PartyNumber callingNumber,
    @Nullable Category category,
    @Nullable GapEncountered gapEncountered,
    @Nullable PartyNumber locationNumber,
    @Nullable PartyNumber originalCalledNumber,
    @Nullable Indicators<HighLayer> highLayer,
    @Nullable Octets serviceInteractions,
    @Nullable PartyNumber additionalCallingNumber,
    @Nullable Indicators<ForwardCall> forwardCall,
    @Nullable BearerCapability bearerCapability,
    @Nullable Medium medium,
    @Nullable DetectionPoint detectionPoint,
    @Nullable PartyNumber redirectingNumber,
    @Nullable Indicators<RedirectionInformation> redirection)
    implements Operation {

  /** CGEncountered: the kind of call gap that the call has passed. */
  public enum GapEncountered {
    NONE,
    MANUAL,
    SCP_OVERLOAD
  }

  public static InitialDP of(int serviceKey) {
    return new InitialDP(
        serviceKey,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null);
  }

  public InitialDP withCalledNumber(@Nullable PartyNumber calledNumber) {
    return edit(draft -> draft.calledNumber = calledNumber);
  }

  public InitialDP withCallingNumber(@Nullable PartyNumber callingNumber) {
    return edit(draft -> draft.callingNumber = callingNumber);
  }

  public InitialDP withCategory(@Nullable Category category) {
    return edit(draft -> draft.category = category);
  }

  public InitialDP withGapEncountered(@Nullable GapEncountered gapEncountered) {
    return edit(draft -> draft.gapEncountered = gapEncountered);
  }

  public InitialDP withLocationNumber(@Nullable PartyNumber locationNumber) {
    return edit(draft -> draft.locationNumber = locationNumber);
  }

  public InitialDP withOriginalCalledNumber(@Nullable PartyNumber originalCalledNumber) {
    return edit(draft -> draft.originalCalledNumber = originalCalledNumber);
  }

  public InitialDP withHighLayer(@Nullable Indicators<HighLayer> highLayer) {
    return edit(draft -> draft.highLayer = highLayer);
  }

  public InitialDP withServiceInteractions(@Nullable Octets serviceInteractions) {
    return edit(draft -> draft.serviceInteractions = serviceInteractions);
  }

  public InitialDP withAdditionalCallingNumber(@Nullable PartyNumber additionalCallingNumber) {
    return edit(draft -> draft.additionalCallingNumber = additionalCallingNumber);
  }

  public InitialDP withForwardCall(@Nullable Indicators<ForwardCall> forwardCall) {
    return edit(draft -> draft.forwardCall = forwardCall);
  }

  public InitialDP withBearerCapability(@Nullable BearerCapability bearerCapability) {
    return edit(draft -> draft.bearerCapability = bearerCapability);
  }

  public InitialDP withMedium(@Nullable Medium medium) {
    return edit(draft -> draft.medium = medium);
  }

  public InitialDP withDetectionPoint(@Nullable DetectionPoint detectionPoint) {
    return edit(draft -> draft.detectionPoint = detectionPoint);
  }

  public InitialDP withRedirectingNumber(@Nullable PartyNumber redirectingNumber) {
    return edit(draft -> draft.redirectingNumber = redirectingNumber);
  }

  public InitialDP withRedirection(@Nullable Indicators<RedirectionInformation> redirection) {
    return edit(draft -> draft.redirection = redirection);
  }

  private InitialDP edit(Consumer<Draft> change) {
    Draft d = new Draft();
    change.accept(d);
    return new InitialDP(
        d.serviceKey,
        d.calledNumber,
        d.callingNumber,
        d.category,
        d.gapEncountered,
        d.locationNumber,
        d.originalCalledNumber,
        d.highLayer,
        d.serviceInteractions,
        d.additionalCallingNumber,
        d.forwardCall,
        d.bearerCapability,
        d.medium,
        d.detectionPoint,
        d.redirectingNumber,
        d.redirection);
  }

  /** A copy that can be changed. */
  private final class Draft {
    int serviceKey = serviceKey();
    @Nullable PartyNumber calledNumber = calledNumber();
    @Nullable PartyNumber callingNumber = callingNumber();
    @Nullable Category category = category();
    @Nullable GapEncountered gapEncountered = gapEncountered();
    @Nullable PartyNumber locationNumber = locationNumber();
    @Nullable PartyNumber originalCalledNumber = originalCalledNumber();
    @Nullable Indicators<HighLayer> highLayer = highLayer();
    @Nullable Octets serviceInteractions = serviceInteractions();
    @Nullable PartyNumber additionalCallingNumber = additionalCallingNumber();
    @Nullable Indicators<ForwardCall> forwardCall = forwardCall();
    @Nullable BearerCapability bearerCapability = bearerCapability();
    @Nullable Medium medium = medium();
    @Nullable DetectionPoint detectionPoint = detectionPoint();
    @Nullable PartyNumber redirectingNumber = redirectingNumber();
    @Nullable Indicators<RedirectionInformation> redirection = redirection();
  }
}
