package org.isupgw.isup.tariff;

/** Who has determined a charge. */
public enum Source {
  /** The gateway itself, by its band table. */
  TABLE,
  /** A later exchange, by a charge band in CHG or CHGE. */
  BAND,
  /** A later exchange, by the tariff information of ES 201 296. */
  APM,
  /** An SCP, by SendChargingInformation. No other source can replace its tariff. */
  SCP
}
