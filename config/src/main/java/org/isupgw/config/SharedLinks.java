package org.isupgw.config;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.isupgw.config.NetworkConfig.Destination;
import org.isupgw.config.SignallingConfig.M3ua;

/**
 * Warns where a link takes a share of another's traffic only because it does not say what it
 * reaches. If it ends at an exchange and not at a transfer point, that share is lost.
 */
final class SharedLinks {
  private record Link(SignallingConfig config, Section entry, List<Destination> reached) {
    boolean namesNoDestination() {
      return config.destinations().isEmpty()
          && !(config.protocol() instanceof M3ua m3ua
              && m3ua.routingContexts().stream().anyMatch(c -> !c.destinations().isEmpty()));
    }

    boolean spansNetworksUnasked() {
      return config.networks().isEmpty()
          && reached.stream().map(Destination::network).distinct().count() > 1
          && !(config.protocol() instanceof M3ua m3ua
              && m3ua.routingContexts().stream().anyMatch(c -> !c.networks().isEmpty()));
    }

    /** The first destination that it may share with the other link by mistake. */
    Optional<Destination> doubtfulBeside(Link other) {
      boolean doubtful =
          !equals(other)
              && config.priority() == other.config.priority()
              && namesNoDestination()
              && (spansNetworksUnasked() || !other.reached.containsAll(reached));
      return reached.stream().filter(far -> doubtful && other.reached.contains(far)).findFirst();
    }
  }

  private final List<Link> links = new ArrayList<>();

  void add(SignallingConfig link, Section entry, List<Destination> reached) {
    links.add(new Link(link, entry, reached));
  }

  void warn() {
    links.forEach(this::warn);
  }

  private void warn(Link link) {
    for (Link other : links) {
      Optional<Destination> far = link.doubtfulBeside(other);
      if (far.isPresent()) {
        link.entry()
            .place()
            .warn(
                "this link does not say what it reaches, so it shares the messages for point code %s with link %s"
                    .formatted(far.get(), other.config().name()),
                link.spansNetworksUnasked()
                    ? "give it a network or destinations, each a list if it reaches several"
                    : "list its destinations");
        return;
      }
    }
  }
}
