package org.isupgw.config;

import java.util.List;
import org.isupgw.isup.Cic;
import org.isupgw.isup.PointCode;
import org.isupgw.isup.profile.Profile;

/**
 * The circuits to one exchange.
 *
 * @param profile with the trunk group's own timers applied
 * @param circuits of all its entries, in the order of the file
 */
public record TrunkGroupConfig(
    String name,
    NetworkConfig network,
    PointCode pointCode,
    Profile profile,
    List<Circuit> circuits) {
  public TrunkGroupConfig {
    circuits = List.copyOf(circuits);
  }

  public NetworkConfig.Destination destination() {
    return network.destination(pointCode);
  }

  /**
   * One circuit and its B-channel.
   *
   * @param endpoint its name on the media gateway; only a label on the built-in one
   */
  public record Circuit(Cic cic, String mediaGateway, String endpoint, int span, int timeslot) {}
}
