package org.isupgw.inap.ops;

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
    return new InitialDP(
        serviceKey,
        calledNumber,
        callingNumber,
        category,
        gapEncountered,
        locationNumber,
        originalCalledNumber,
        highLayer,
        serviceInteractions,
        additionalCallingNumber,
        forwardCall,
        bearerCapability,
        medium,
        detectionPoint,
        redirectingNumber,
        redirection);
  }

  public InitialDP withCallingNumber(@Nullable PartyNumber callingNumber) {
    return new InitialDP(
        serviceKey,
        calledNumber,
        callingNumber,
        category,
        gapEncountered,
        locationNumber,
        originalCalledNumber,
        highLayer,
        serviceInteractions,
        additionalCallingNumber,
        forwardCall,
        bearerCapability,
        medium,
        detectionPoint,
        redirectingNumber,
        redirection);
  }

  public InitialDP withCategory(@Nullable Category category) {
    return new InitialDP(
        serviceKey,
        calledNumber,
        callingNumber,
        category,
        gapEncountered,
        locationNumber,
        originalCalledNumber,
        highLayer,
        serviceInteractions,
        additionalCallingNumber,
        forwardCall,
        bearerCapability,
        medium,
        detectionPoint,
        redirectingNumber,
        redirection);
  }

  public InitialDP withGapEncountered(@Nullable GapEncountered gapEncountered) {
    return new InitialDP(
        serviceKey,
        calledNumber,
        callingNumber,
        category,
        gapEncountered,
        locationNumber,
        originalCalledNumber,
        highLayer,
        serviceInteractions,
        additionalCallingNumber,
        forwardCall,
        bearerCapability,
        medium,
        detectionPoint,
        redirectingNumber,
        redirection);
  }

  public InitialDP withLocationNumber(@Nullable PartyNumber locationNumber) {
    return new InitialDP(
        serviceKey,
        calledNumber,
        callingNumber,
        category,
        gapEncountered,
        locationNumber,
        originalCalledNumber,
        highLayer,
        serviceInteractions,
        additionalCallingNumber,
        forwardCall,
        bearerCapability,
        medium,
        detectionPoint,
        redirectingNumber,
        redirection);
  }

  public InitialDP withOriginalCalledNumber(@Nullable PartyNumber originalCalledNumber) {
    return new InitialDP(
        serviceKey,
        calledNumber,
        callingNumber,
        category,
        gapEncountered,
        locationNumber,
        originalCalledNumber,
        highLayer,
        serviceInteractions,
        additionalCallingNumber,
        forwardCall,
        bearerCapability,
        medium,
        detectionPoint,
        redirectingNumber,
        redirection);
  }

  public InitialDP withHighLayer(@Nullable Indicators<HighLayer> highLayer) {
    return new InitialDP(
        serviceKey,
        calledNumber,
        callingNumber,
        category,
        gapEncountered,
        locationNumber,
        originalCalledNumber,
        highLayer,
        serviceInteractions,
        additionalCallingNumber,
        forwardCall,
        bearerCapability,
        medium,
        detectionPoint,
        redirectingNumber,
        redirection);
  }

  public InitialDP withServiceInteractions(@Nullable Octets serviceInteractions) {
    return new InitialDP(
        serviceKey,
        calledNumber,
        callingNumber,
        category,
        gapEncountered,
        locationNumber,
        originalCalledNumber,
        highLayer,
        serviceInteractions,
        additionalCallingNumber,
        forwardCall,
        bearerCapability,
        medium,
        detectionPoint,
        redirectingNumber,
        redirection);
  }

  public InitialDP withAdditionalCallingNumber(@Nullable PartyNumber additionalCallingNumber) {
    return new InitialDP(
        serviceKey,
        calledNumber,
        callingNumber,
        category,
        gapEncountered,
        locationNumber,
        originalCalledNumber,
        highLayer,
        serviceInteractions,
        additionalCallingNumber,
        forwardCall,
        bearerCapability,
        medium,
        detectionPoint,
        redirectingNumber,
        redirection);
  }

  public InitialDP withForwardCall(@Nullable Indicators<ForwardCall> forwardCall) {
    return new InitialDP(
        serviceKey,
        calledNumber,
        callingNumber,
        category,
        gapEncountered,
        locationNumber,
        originalCalledNumber,
        highLayer,
        serviceInteractions,
        additionalCallingNumber,
        forwardCall,
        bearerCapability,
        medium,
        detectionPoint,
        redirectingNumber,
        redirection);
  }

  public InitialDP withBearerCapability(@Nullable BearerCapability bearerCapability) {
    return new InitialDP(
        serviceKey,
        calledNumber,
        callingNumber,
        category,
        gapEncountered,
        locationNumber,
        originalCalledNumber,
        highLayer,
        serviceInteractions,
        additionalCallingNumber,
        forwardCall,
        bearerCapability,
        medium,
        detectionPoint,
        redirectingNumber,
        redirection);
  }

  public InitialDP withMedium(@Nullable Medium medium) {
    return new InitialDP(
        serviceKey,
        calledNumber,
        callingNumber,
        category,
        gapEncountered,
        locationNumber,
        originalCalledNumber,
        highLayer,
        serviceInteractions,
        additionalCallingNumber,
        forwardCall,
        bearerCapability,
        medium,
        detectionPoint,
        redirectingNumber,
        redirection);
  }

  public InitialDP withDetectionPoint(@Nullable DetectionPoint detectionPoint) {
    return new InitialDP(
        serviceKey,
        calledNumber,
        callingNumber,
        category,
        gapEncountered,
        locationNumber,
        originalCalledNumber,
        highLayer,
        serviceInteractions,
        additionalCallingNumber,
        forwardCall,
        bearerCapability,
        medium,
        detectionPoint,
        redirectingNumber,
        redirection);
  }

  public InitialDP withRedirectingNumber(@Nullable PartyNumber redirectingNumber) {
    return new InitialDP(
        serviceKey,
        calledNumber,
        callingNumber,
        category,
        gapEncountered,
        locationNumber,
        originalCalledNumber,
        highLayer,
        serviceInteractions,
        additionalCallingNumber,
        forwardCall,
        bearerCapability,
        medium,
        detectionPoint,
        redirectingNumber,
        redirection);
  }

  public InitialDP withRedirection(@Nullable Indicators<RedirectionInformation> redirection) {
    return new InitialDP(
        serviceKey,
        calledNumber,
        callingNumber,
        category,
        gapEncountered,
        locationNumber,
        originalCalledNumber,
        highLayer,
        serviceInteractions,
        additionalCallingNumber,
        forwardCall,
        bearerCapability,
        medium,
        detectionPoint,
        redirectingNumber,
        redirection);
  }
}
