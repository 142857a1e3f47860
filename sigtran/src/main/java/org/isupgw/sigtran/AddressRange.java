package org.isupgw.sigtran;

import io.netty.util.NetUtil;
import java.math.BigInteger;
import java.net.InetAddress;

/** One IP address, or all that share its first {@code prefixLength} bits. */
public record AddressRange(InetAddress address, int prefixLength) {
  public AddressRange {
    if (prefixLength < 0 || prefixLength > bits(address)) {
      throw new IllegalArgumentException(
          "prefix length " + prefixLength + " is outside 0-" + bits(address));
    }
  }

  /** Reads "192.0.2.7", "192.0.2.0/24" or the same in IPv6. No name is looked up. */
  public static AddressRange parse(String text) {
    String[] parts = text.split("/", 2);
    InetAddress address = NetUtil.createInetAddressFromIpAddressString(parts[0]);
    if (address == null || (parts.length == 2 && !parts[1].matches("[0-9]{1,3}"))) {
      throw new IllegalArgumentException(
          "'" + text + "' is not an IP address or a range such as 192.0.2.0/24");
    }
    return new AddressRange(
        address, parts.length == 2 ? Integer.parseInt(parts[1]) : bits(address));
  }

  boolean contains(InetAddress other) {
    return bits(other) == bits(address) && prefix(other).equals(prefix(address));
  }

  private BigInteger prefix(InetAddress of) {
    return new BigInteger(1, of.getAddress()).shiftRight(bits(of) - prefixLength);
  }

  private static int bits(InetAddress address) {
    return address.getAddress().length * Byte.SIZE;
  }
}
