package org.isupgw.gateway;

import java.io.IOException;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.isupgw.config.Config;
import org.isupgw.isup.PointCode;

/** A gateway's one {@link Service} at a time, and the configuration in force. For any thread. */
final class Services {
  private final Service present;

  Services(Config config, Service.Surroundings around, Supplier<Stream<PointCode>> former)
      throws IOException {
    present = Service.of(config, around, former);
  }

  Service present() {
    return present;
  }

  void reconfigure(Config next) {
    present.reconfigure(next);
  }
}
