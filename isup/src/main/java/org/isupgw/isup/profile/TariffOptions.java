package org.isupgw.isup.profile;

/** What a trunk group says about the tariff information of ES 201 296. */
public final class TariffOptions {
  /** Our network identification in dotted form; empty for one made of country and point code. */
  public static final Option<String> NETWORK = Option.of("tariffNetwork", "");

  /** Whether the exchange is told the tariff of its calls that end with us. */
  public static final Option<Boolean> SENDS = Option.of("sendsTariff", false);

  private TariffOptions() {}
}
