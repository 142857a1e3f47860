package org.isupgw.gateway.flow;

/** Messages of ES 201 296 in hex, put together from its ASN.1 and not by the product's encoder. */
final class TariffOctets {
  static final String CHARGE = "80";
  static final String ADVICE = "00";
  static final String CHARGE_WITH_RESTART = "c0";
  static final String CHARGE_AFTER_START = "a0";

  /** Node 7 of network 0.2.216.1, and its reference 0x1234. */
  static final String SENDER = "8005 0281580107 8102 1234";

  /** Network 0.2.216.2, and its reference 5. */
  static final String OTHER_SENDER = "8004 02815802 8101 05";

  private static final String EURO = "850108";

  private TariffOctets() {}

  static String tlv(String tag, String... contents) {
    String all = String.join("", contents).replace(" ", "");
    int length = all.length() / 2;
    return tag + (length < 0x80 ? "" : "81") + "%02x".formatted(length) + all;
  }

  /** A CurrencyFactorScale of up to 127 hundredths. */
  static String cents(String tag, int cents) {
    return tlv(tag, "8001%02x".formatted(cents), "8101fe");
  }

  static String perSecond(int cents, int seconds) {
    return tlv("30", cents("a0", cents), "8101%02x".formatted(seconds), "82020700");
  }

  static String once(int cents, int seconds) {
    return tlv("30", cents("a0", cents), "8101%02x".formatted(seconds), "82020780");
  }

  /** The contents of a tariff format whose sequence does not repeat. */
  static String sequence(String... parts) {
    return tlv("a0", parts) + "81020780";
  }

  static String cycle(String... parts) {
    return tlv("a0", parts) + "81020700";
  }

  /** A crgt in euros, with a current tariff alone. */
  static String crgt(String control, String tariff) {
    return crgt(control, SENDER, tlv("a0", tlv("a0", tariff)));
  }

  static String crgt(String control, String sender, String chargingTariff) {
    return tlv("a0", "800205" + control, tlv("a1", chargingTariff), tlv("a3", sender), EURO);
  }

  static String aocrg(int cents) {
    return tlv("a1", "80020580", tlv("a1", cents("a0", cents)), tlv("a3", SENDER), EURO);
  }

  static String start(String operators) {
    return tlv("a3", operators.isEmpty() ? "" : tlv("a0", operators), tlv("a2", SENDER));
  }

  static String stop(boolean attemptCharged, String operators) {
    return tlv(
        "a4",
        attemptCharged ? "80020780" : "80020700",
        operators.isEmpty() ? "" : tlv("a1", operators),
        tlv("a3", SENDER));
  }

  /** An APP that asks for a notification and a release if it is not served. */
  static String app(String information) {
    return tlv("78", "8383c0", information);
  }

  static String apm(String information) {
    return "4101" + app(information) + "00";
  }
}
