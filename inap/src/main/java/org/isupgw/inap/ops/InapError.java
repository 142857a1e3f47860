package org.isupgw.inap.ops;

import org.jspecify.annotations.Nullable;

/** The errors of CS-1. One that has an enumerated parameter is a constant for each value. */
public enum InapError {
  CANCELLED(0, "cancelled"),
  CANCEL_FAILED(1, "cancelFailed"),
  ETC_FAILED(3, "eTCFailed"),
  IMPROPER_CALLER_RESPONSE(4, "improperCallerResponse"),
  MISSING_CUSTOMER_RECORD(6, "missingCustomerRecord"),
  MISSING_PARAMETER(7, "missingParameter"),
  PARAMETER_OUT_OF_RANGE(8, "parameterOutOfRange"),
  UNKNOWN_REQUESTED_INFO(10, "requestedInfoError (unknownRequestedInfo)", 1),
  REQUESTED_INFO_NOT_AVAILABLE(10, "requestedInfoError (requestedInfoNotAvailable)", 2),
  SYSTEM_FAILURE(11, "systemFailure (unavailableResources)", 0),
  SYSTEM_FAILURE_COMPONENT(11, "systemFailure (componentFailure)", 1),
  SYSTEM_FAILURE_CALL_PROCESSING(11, "systemFailure (basicCallProcessingException)", 2),
  SYSTEM_FAILURE_RESOURCE_STATUS(11, "systemFailure (resourceStatusFailure)", 3),
  SYSTEM_FAILURE_END_USER(11, "systemFailure (endUserFailure)", 4),
  TASK_REFUSED(12, "taskRefused (generic)", 0),
  TASK_REFUSED_UNOBTAINABLE(12, "taskRefused (unobtainable)", 1),
  TASK_REFUSED_CONGESTION(12, "taskRefused (congestion)", 2),
  UNAVAILABLE_RESOURCE(13, "unavailableResource"),
  UNEXPECTED_COMPONENT_SEQUENCE(14, "unexpectedComponentSequence"),
  UNEXPECTED_DATA_VALUE(15, "unexpectedDataValue"),
  UNEXPECTED_PARAMETER(16, "unexpectedParameter"),
  UNKNOWN_LEG_ID(17, "unknownLegID"),
  UNKNOWN_RESOURCE(18, "unknownResource");

  private final int code;
  private final String text;
  private final @Nullable Integer parameter;

  InapError(int code, String text) {
    this(code, text, null);
  }

  InapError(int code, String text, @Nullable Integer parameter) {
    this.code = code;
    this.text = text;
    this.parameter = parameter;
  }

  public int code() {
    return code;
  }

  /** The value of its enumerated parameter, if it has one. */
  public @Nullable Integer parameter() {
    return parameter;
  }

  /** As the standard spells it. */
  public String text() {
    return text;
  }
}
