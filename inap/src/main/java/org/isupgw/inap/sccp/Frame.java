package org.isupgw.inap.sccp;

import org.isupgw.isup.Octets;
import org.isupgw.isup.PointCode;

/** One SCCP message with its routing label, as MTP carries it. */
public record Frame(PointCode opc, PointCode dpc, int sls, Octets data) {
  /** The service indicator of SCCP. */
  public static final int SERVICE_INDICATOR = 3;
}
