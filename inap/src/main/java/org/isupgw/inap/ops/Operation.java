package org.isupgw.inap.ops;

/**
 * An operation of Core INAP CS-1 with its argument. The records hold the fields that the gateway
 * sends or acts on; what is optional and absent is null.
 */
public sealed interface Operation
    permits InitialDP,
        AssistRequestInstructions,
        EventReportBCSM,
        SpecializedResourceReport,
        ServiceFilteringResponse,
        Connect,
        Continue,
        ReleaseCall,
        RequestReportBCSMEvent,
        CollectInformation,
        ResetTimer,
        ActivityTest,
        ConnectToResource,
        PlayAnnouncement,
        PromptAndCollectUserInformation,
        DisconnectForwardConnection,
        EstablishTemporaryConnection,
        CallGap,
        ActivateServiceFiltering,
        InitiateCallAttempt,
        FurnishChargingInformation,
        ApplyCharging,
        ApplyChargingReport,
        CallInformationRequest,
        CallInformationReport,
        SendChargingInformation,
        RequestNotificationChargingEvent,
        Cancel {

  /** The name that the standard gives it, such as {@code InitialDP}. */
  default String name() {
    return getClass().getSimpleName();
  }
}
