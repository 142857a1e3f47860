package org.isupgw.isup;

/** The information request indicators of an INR. */
public final class InformationRequest {
  private static final Figure<InformationRequest> FIGURE = new Figure<>("0000");

  public static final Field<InformationRequest, Boolean> CALLING_ADDRESS =
      FIGURE.flag("callingAddress", "A");
  public static final Field<InformationRequest, Boolean> HOLDING = FIGURE.flag("holding", "B");
  public static final Field<InformationRequest, Boolean> CATEGORY = FIGURE.flag("category", "D");
  public static final Field<InformationRequest, Boolean> CHARGE_INFORMATION =
      FIGURE.flag("chargeInformation", "E");
  public static final Field<InformationRequest, Boolean> MALICIOUS_CALL =
      FIGURE.flag("maliciousCall", "H");
  public static final Indicators<InformationRequest> EMPTY = FIGURE.empty();

  private InformationRequest() {}
}
