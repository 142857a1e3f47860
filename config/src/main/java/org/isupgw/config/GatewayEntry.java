package org.isupgw.config;

import java.util.List;
import java.util.Optional;

/** A media gateway while the file is read. It is complete only once its circuits are known. */
interface GatewayEntry {
  /** Reads from a circuits entry how its endpoints are named. */
  Optional<Endpoints> endpoints(Section circuits);

  /** Gives these circuits their B-channels, and reports the first that cannot have its own. */
  void attach(List<Channels.Channel> channels, Endpoints endpoints, Section circuits);

  Optional<MediaGatewayConfig> finish(String name);
}
