package org.isupgw.inap.ops;

import org.isupgw.isup.BackwardCall;
import org.jspecify.annotations.Nullable;

/**
 * Tell a party's side what the call costs. At least one of the first three is present.
 *
 * @param indicator for the backward call indicators
 * @param band a charge band, 0 to 255
 * @param tariffMessage the field of CS-2, a message of ES 201 296
 */
public record SendChargingInformation(
    BackwardCall.@Nullable Charge indicator,
    @Nullable Integer band,
    @Nullable ChargingMessage tariffMessage,
    LegId party)
    implements Operation {
  public static SendChargingInformation of(BackwardCall.Charge indicator) {
    return new SendChargingInformation(indicator, null, null, LegId.CALLING);
  }

  public static SendChargingInformation ofBand(int band) {
    return new SendChargingInformation(null, band, null, LegId.CALLING);
  }
}
