package org.isupgw.isup;

/** What kind of number a {@link PartyNumber} is: 7 bits (Q.767 C.3.7). */
public record NatureOfAddress(int value) {
  private static final Meanings MEANINGS = new Meanings();

  public static final NatureOfAddress SUBSCRIBER = named(1, "subscriber number");
  public static final NatureOfAddress UNKNOWN = named(2, "unknown");
  public static final NatureOfAddress NATIONAL = named(3, "national number");
  public static final NatureOfAddress INTERNATIONAL = named(4, "international number");
  public static final NatureOfAddress NETWORK_SPECIFIC = named(5, "network-specific number");
  public static final NatureOfAddress ROUTING_NATIONAL =
      named(6, "routing number in national format");
  public static final NatureOfAddress ROUTING_NETWORK_SPECIFIC =
      named(7, "routing number in network-specific format");
  public static final NatureOfAddress ROUTING_WITH_DIRECTORY_NUMBER =
      named(8, "routing number followed by directory number");

  public NatureOfAddress {
    Check.range("a nature of address", value, 0x7F);
  }

  private static NatureOfAddress named(int value, String meaning) {
    return new NatureOfAddress(MEANINGS.name(value, meaning));
  }

  @Override
  public String toString() {
    return MEANINGS.apply(value);
  }
}
