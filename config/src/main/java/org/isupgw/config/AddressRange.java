package org.isupgw.config;

import java.math.BigInteger;
import java.net.InetAddress;
import java.util.function.Predicate;

/** The addresses whose first {@code bits} are those of {@code first}. */
public record AddressRange(InetAddress first, int bits) implements Predicate<InetAddress> {
  public static AddressRange only(InetAddress host) {
    return new AddressRange(host, width(host));
  }

  public boolean contains(InetAddress host) {
    return width(host) == width(first)
        && number(host).xor(number(first)).bitLength() <= width(first) - bits;
  }

  @Override
  public boolean test(InetAddress host) {
    return contains(host);
  }

  static AddressRange parse(String text) throws BadValue {
    int slash = text.indexOf('/');
    InetAddress first =
        Addresses.literal(Addresses.uriHost(slash < 0 ? text : text.substring(0, slash)))
            .orElseThrow(
                () -> BadValue.isNot(text, "an address or a range", "write it like 192.0.2.0/24"));
    if (slash < 0) {
      return only(first);
    }
    int bits = Parsers.integer(0, width(first)).parse(text.substring(slash + 1));
    int lowest = number(first).getLowestSetBit();
    if (lowest >= 0 && lowest < width(first) - bits) {
      throw new BadValue(
          BadValue.quote(text) + " starts in the middle of its range",
          "give the first address of the range, or leave out the /" + bits);
    }
    return new AddressRange(first, bits);
  }

  private static int width(InetAddress host) {
    return host.getAddress().length * Byte.SIZE;
  }

  private static BigInteger number(InetAddress host) {
    return new BigInteger(1, host.getAddress());
  }
}
