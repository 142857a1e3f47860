package org.isupgw.call.isup;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.isupgw.call.Ending;
import org.isupgw.call.Prospect;
import org.isupgw.config.NetworkConfig;
import org.isupgw.isup.CauseValue;
import org.isupgw.isup.Cic;
import org.isupgw.isup.circuit.Release;
import org.isupgw.isup.circuit.TrunkGroup;
import org.isupgw.isup.profile.Profile;
import org.isupgw.isup.profile.Side;
import org.isupgw.isup.profile.TariffOptions;
import org.isupgw.isup.service.ServiceTrunk;
import org.isupgw.media.BChannel;
import org.isupgw.media.MediaConnection;
import org.isupgw.media.MediaGateway;
import org.isupgw.media.MediaSettings;
import org.isupgw.sdp.Codec;
import org.jspecify.annotations.Nullable;

/**
 * A trunk group, and where the B-channel of each of its circuits ends.
 *
 * @param network as it was last configured
 * @param gateways those that its circuits are on, each once
 */
public record Trunk(
    TrunkGroup group,
    NetworkConfig network,
    Map<Cic, Termination> terminations,
    ServiceTrunk services,
    List<MediaGateway> gateways) {
  /** A B-channel on a media gateway. */
  public record Termination(String gatewayName, MediaGateway gateway, BChannel channel)
      implements MediaEnd {
    @Override
    public MediaConnection open(MediaSettings settings, MediaConnection.Listener listener) {
      return gateway.open(channel, settings, listener);
    }

    /** Whether it is the same but for the gateway's name. */
    public boolean isAt(@Nullable Termination other) {
      return other != null && gateway.equals(other.gateway) && channel.equals(other.channel);
    }
  }

  public NetworkConfig.Destination destination() {
    return network.destination(group.farPointCode());
  }

  public Side side() {
    return new Side.Circuits(
        profile(), network.name(), network.networkIndicator().isInternational());
  }

  /** How it would meet an ordinary call now. */
  public Prospect prospect() {
    if (!group.maySeize()) {
      Release why = group.whyNotSeized();
      return new Prospect.Closed(new Ending(why.rel(), false, why.why()));
    }
    return gateways.stream().allMatch(MediaGateway::isCongested)
        ? new Prospect.Closed(
            Ending.ours(
                CauseValue.SWITCHING_EQUIPMENT_CONGESTION, "its media gateways are overloaded"))
        : Prospect.READY;
  }

  boolean hasClearChannels() {
    return gateways.stream()
        .allMatch(gateway -> gateway.codecs().stream().anyMatch(Codec.CLEARMODE::sameAs));
  }

  Profile profile() {
    return group.profile();
  }

  public Termination termination(Cic cic) {
    return Objects.requireNonNull(terminations.get(cic));
  }

  /** ES 201 296 has {itu-t administration authority network node}. */
  String tariffNetwork() {
    String given = profile().get(TariffOptions.NETWORK);
    String country = services.countryCode().isEmpty() ? "0" : services.countryCode();
    return given.isEmpty() ? "0.2." + country + ".0." + network.pointCode().value() : given;
  }
}
