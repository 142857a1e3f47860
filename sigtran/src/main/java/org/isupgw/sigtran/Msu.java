package org.isupgw.sigtran;

/**
 * What MTP-TRANSFER carries: the routing label, the service information and a user part's octets.
 *
 * @param data the user part's message; for ISUP it starts at the CIC
 */
public record Msu(
    Spc opc, Spc dpc, int serviceIndicator, int networkIndicator, int sls, byte[] data) {
  /** The service indicator of ISUP. */
  public static final int ISUP = 5;
}
