package org.isupgw.gateway;

import java.time.Duration;
import java.util.Map;
import java.util.Set;
import org.isupgw.call.core.IsupSide;
import org.isupgw.media.MediaGateway;
import org.isupgw.runtime.SparseLog;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Has the circuits, the log and the monitor follow the state of one media gateway. */
final class MediaWatch implements MediaGateway.Listener {
  private static final Logger LOG = LoggerFactory.getLogger(MediaWatch.class);

  private final String name;
  private final IsupSide isup;
  private final Map<String, String> faults;

  /** A gateway may tell of each of its B-channels on its own. */
  private final SparseLog channels =
      new SparseLog(LOG, System::nanoTime, 100, Duration.ofSeconds(10));

  /** {@code faults} holds, by name, why each gateway that is not up is not. */
  MediaWatch(String name, IsupSide isup, Map<String, String> faults) {
    this.name = name;
    this.isup = isup;
    this.faults = faults;
  }

  @Override
  public void up() {
    LOG.info("Media gateway {} is up", name);
    faults.remove(name);
    isup.setMediaGatewayUp(name, true);
  }

  @Override
  public void down(String reason) {
    LOG.warn("Media gateway {} is down: {}", name, reason);
    faults.put(name, reason);
    isup.setMediaGatewayUp(name, false);
  }

  @Override
  public void silent(String reason) {
    LOG.warn("Media gateway {} is silent: {}. Its calls are kept", name, reason);
    faults.put(name, reason);
    isup.setMediaGatewaySilent(name);
  }

  @Override
  public void channelsDown(Set<?> which, String reason) {
    channels.warn("Media gateway {} has lost B-channels: {}", name, reason);
    isup.setChannelsUp(name, which, false);
  }

  @Override
  public void channelsUp(Set<?> which) {
    channels.info("Media gateway {} has B-channels back", name);
    isup.setChannelsUp(name, which, true);
  }
}
