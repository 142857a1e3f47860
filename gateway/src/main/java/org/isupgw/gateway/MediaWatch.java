package org.isupgw.gateway;

import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.isupgw.call.core.GatewayCircuits;
import org.isupgw.media.MediaGateway;
import org.isupgw.runtime.SparseLog;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Has the circuits, the log and the monitor follow the state of one media gateway. */
final class MediaWatch implements MediaGateway.Listener {
  private static final Logger LOG = LoggerFactory.getLogger(MediaWatch.class);

  private final Supplier<String> name;
  private final GatewayCircuits circuits;
  private final Consumer<Optional<String>> fault;

  /** A gateway may tell of each of its B-channels on its own. */
  private final SparseLog channels =
      new SparseLog(LOG, System::nanoTime, 100, Duration.ofSeconds(10));

  /** {@code fault} hears why the gateway is not up, and when it is. */
  MediaWatch(Supplier<String> name, GatewayCircuits circuits, Consumer<Optional<String>> fault) {
    this.name = name;
    this.circuits = circuits;
    this.fault = fault;
  }

  @Override
  public void up() {
    LOG.info("Media gateway {} is up", name.get());
    fault.accept(Optional.empty());
    circuits.up();
  }

  @Override
  public void down(String reason) {
    LOG.warn("Media gateway {} is down: {}", name.get(), reason);
    fault.accept(Optional.of(reason));
    circuits.down();
  }

  @Override
  public void silent(String reason) {
    LOG.warn("Media gateway {} is silent: {}. Its calls are kept", name.get(), reason);
    fault.accept(Optional.of(reason));
    circuits.silent();
  }

  @Override
  public void channelsDown(Set<?> which, String reason) {
    channels.warn("Media gateway {} has lost B-channels: {}", name.get(), reason);
    circuits.setChannelsUp(which, false);
  }

  @Override
  public void channelsUp(Set<?> which) {
    channels.info("Media gateway {} has B-channels back", name.get());
    circuits.setChannelsUp(which, true);
  }
}
