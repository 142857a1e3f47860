package org.isupgw.call.isup;

import org.isupgw.config.NetworkConfig;
import org.isupgw.isup.PointCode;
import org.isupgw.sigtran.Destination;
import org.isupgw.sigtran.SignallingPoint;
import org.isupgw.sigtran.Spc;

/**
 * Configured networks in the terms of MTP. What runs goes by these and not by a network's name, as
 * the far end does, so a renaming changes nothing.
 */
public final class Points {
  private Points() {}

  public static SignallingPoint of(NetworkConfig network) {
    return new SignallingPoint(spc(network.pointCode()), network.networkIndicator().code());
  }

  public static Destination of(NetworkConfig.Destination far) {
    return new Destination(of(far.network()), spc(far.pointCode()));
  }

  public static Spc spc(PointCode pointCode) {
    return new Spc(pointCode.value());
  }

  public static PointCode pointCode(Spc spc) {
    return new PointCode(spc.value());
  }
}
