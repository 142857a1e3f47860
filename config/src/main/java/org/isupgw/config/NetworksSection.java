package org.isupgw.config;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isupgw.config.NodeConfig.NetworkIndicator;
import org.isupgw.isup.PointCode;

/** Reads {@code networks}, and the key {@code network} of the entries that name one. */
final class NetworksSection {
  private static final int MOST_NETWORKS = 16;

  private final Names names = new Names("network");
  private final Map<NetworkConfig, Place> networks = new LinkedHashMap<>();

  /** What else the default network is called, unless another has that name. */
  private final List<String> aliases;

  NetworksSection(Value list, NodeSection node, Place nodePlace) {
    aliases = List.of("node", node.config().map(NodeConfig::name).orElse("node"));
    names.imply(NetworkConfig.DEFAULT, nodePlace);
    node.network().ifPresent(own -> networks.put(own, nodePlace));
    List<Section> entries = list.sections();
    if (entries.size() > MOST_NETWORKS) {
      list.error("there are more than " + MOST_NETWORKS + " networks", "remove some of them");
    }
    entries.forEach(this::read);
  }

  /** Those that could be read, with the default one first. */
  List<NetworkConfig> all() {
    return List.copyOf(networks.keySet());
  }

  /** The network that a value names, or else the default one. Empty after an error. */
  Optional<NetworkConfig> named(Value value) {
    Optional<String> name =
        value.isPresent() ? value.as(this::reference) : Optional.of(NetworkConfig.DEFAULT);
    return name.flatMap(this::find);
  }

  /** The network that a key names. Empty after an error. */
  Optional<NetworkConfig> named(String key, Place at) {
    try {
      return find(reference(key));
    } catch (BadValue e) {
      at.error(e.problem(), e.mend());
      return Optional.empty();
    }
  }

  private Optional<NetworkConfig> find(String name) {
    return all().stream().filter(one -> one.name().equals(name)).findFirst();
  }

  /** Reads a point code that must not be ours in that network. */
  static Parser<PointCode> farPointCode(Optional<NetworkConfig> network, String mend) {
    return text -> {
      PointCode pointCode = Parsers.pointCode(text);
      if (network.isPresent() && network.get().pointCode().equals(pointCode)) {
        throw new BadValue(text + " is this node's own point code" + network.get().suffix(), mend);
      }
      return pointCode;
    };
  }

  /** The profile, and not the network, decides which numbers and parameters go out. */
  static void warnOfProfile(NetworkConfig network, Section trunkGroup) {
    if (!network.isDefault()
        && network.networkIndicator() == NetworkIndicator.INTERNATIONAL
        && !trunkGroup.optional("profile").isPresent()) {
      trunkGroup
          .place()
          .warn(
              "its network is international, but the default profile sends national numbers",
              "add profile: q767, or name the profile that you mean");
    }
  }

  private String reference(String text) throws BadValue {
    return !names.has(text) && aliases.contains(text)
        ? NetworkConfig.DEFAULT
        : names.reference(text);
  }

  private void read(Section entry) {
    Optional<String> name = names.define(entry, "abroad");
    Optional<PointCode> pointCode = entry.required("pointCode", "4100").as(Parsers::pointCode);
    Optional<NetworkIndicator> indicator = NodeSection.networkIndicator(entry);
    if (name.isEmpty() || pointCode.isEmpty() || indicator.isEmpty()) {
      return;
    }
    NetworkConfig network = new NetworkConfig(name.get(), pointCode.get(), indicator.get());
    for (Map.Entry<NetworkConfig, Place> other : networks.entrySet()) {
      if (other.getKey().hasIdentityOf(network)) {
        entry
            .place()
            .error(
                other.getValue().describe() + " has the same point code and network indicator",
                "keep one of them, since nothing in a message would tell them apart");
        return;
      }
    }
    networks.put(network, entry.place());
  }
}
