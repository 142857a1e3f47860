package org.isupgw.gateway.call.isup;

import java.util.Map;
import java.util.Objects;
import org.isupgw.isup.Cic;
import org.isupgw.isup.circuit.TrunkGroup;
import org.isupgw.isup.service.ServiceTrunk;
import org.isupgw.media.BChannel;
import org.isupgw.media.MediaGateway;

/** A trunk group, and where the B-channel of each of its circuits ends. */
public record Trunk(TrunkGroup group, Map<Cic, Termination> terminations, ServiceTrunk services) {
  /** A B-channel on a media gateway. */
  public record Termination(String gatewayName, MediaGateway gateway, BChannel channel) {}

  Termination termination(Cic cic) {
    return Objects.requireNonNull(terminations.get(cic));
  }
}
