package org.isupgw.lab.load;

import java.net.InetSocketAddress;
import java.util.List;
import org.isupgw.sigtran.LinkSettings;
import org.isupgw.sigtran.Spc;

/**
 * What the generator plays around a gateway. Every address is on loopback.
 *
 * @param sip our SIP address, over UDP
 * @param gatewaySip where our INVITEs go
 * @param exchanges none if the other side is a SIP answerer, and not a gateway
 * @param mgcp the address of each of our MGCP gateways, which take any endpoint name
 */
public record Site(
    InetSocketAddress sip,
    InetSocketAddress gatewaySip,
    List<Exchange> exchanges,
    List<InetSocketAddress> mgcp) {

  /** An exchange in the national network, with the same CICs to each of the gateways. */
  public record Exchange(
      Spc pointCode, List<Spc> gateways, List<LinkSettings> links, List<Integer> cics) {}

  public Site {
    requireLoopback(sip);
    requireLoopback(gatewaySip);
    mgcp.forEach(Site::requireLoopback);
    for (Exchange exchange : exchanges) {
      exchange.links().forEach(link -> link.addresses().forEach(Site::requireLoopback));
    }
  }

  private static void requireLoopback(InetSocketAddress address) {
    if (address.isUnresolved() || !address.getAddress().isLoopbackAddress()) {
      throw new IllegalArgumentException("load stays on loopback, and " + address + " is not");
    }
  }
}
