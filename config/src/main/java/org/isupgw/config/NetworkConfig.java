package org.isupgw.config;

import org.isupgw.config.NodeConfig.NetworkIndicator;
import org.isupgw.isup.PointCode;

/**
 * An SS7 network, and who we are in it. No two have both the same point code and the same
 * indicator.
 *
 * @param pointCode our own
 */
public record NetworkConfig(String name, PointCode pointCode, NetworkIndicator networkIndicator) {
  /** The name of the network that {@code node} gives. */
  public static final String DEFAULT = "default";

  /** A far point code, which means nothing without its network. */
  public record Destination(NetworkConfig network, PointCode pointCode) {
    @Override
    public String toString() {
      return pointCode.value() + network.suffix();
    }
  }

  public boolean isDefault() {
    return name.equals(DEFAULT);
  }

  /** Whether both are the same network to all other nodes, whatever we call them. */
  public boolean hasIdentityOf(NetworkConfig other) {
    return pointCode.equals(other.pointCode) && networkIndicator == other.networkIndicator;
  }

  public Destination destination(PointCode far) {
    return new Destination(this, far);
  }

  /** What follows a point code in a sentence: nothing in the default network. */
  public String suffix() {
    return isDefault() ? "" : " in network " + name;
  }
}
