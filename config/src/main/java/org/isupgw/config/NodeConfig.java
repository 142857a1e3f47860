package org.isupgw.config;

import java.time.ZoneId;
import org.isupgw.isup.PointCode;

/**
 * This gateway's identity.
 *
 * @param countryCode digits, without a plus sign
 * @param nationalPrefix digits; empty where the numbering plan has none
 * @param emergencyNumber the short number that {@code urn:service:sos} stands for
 * @param timeZone in which routes name days and times
 */
public record NodeConfig(
    String name,
    PointCode pointCode,
    NetworkIndicator networkIndicator,
    String countryCode,
    String nationalPrefix,
    String internationalPrefix,
    String emergencyNumber,
    ZoneId timeZone) {

  /** The network indicator of the service information octet. */
  public enum NetworkIndicator {
    INTERNATIONAL(0),
    INTERNATIONAL_SPARE(1),
    NATIONAL(2),
    NATIONAL_SPARE(3);

    private final int code;

    NetworkIndicator(int code) {
      this.code = code;
    }

    public boolean isInternational() {
      return this == INTERNATIONAL || this == INTERNATIONAL_SPARE;
    }

    public int code() {
      return code;
    }
  }
}
