package org.isupgw.gateway;

import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.isupgw.config.Config;
import org.isupgw.config.SignallingConfig;
import org.isupgw.gateway.loop.CallLoop;
import org.isupgw.sigtran.LinkSettings;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.Mtp;
import org.isupgw.sigtran.MtpUser;
import org.isupgw.sigtran.Spc;
import org.isupgw.sigtran.Unavailability;

/** Makes the MTP service that a configuration asks for. */
final class Signalling {
  private Signalling() {}

  /** Not yet started. Its indications reach {@code user} on the call loop. */
  static Mtp of(Config config, CallLoop loop, Supplier<MtpUser> user, AtomicLong overflowed) {
    Set<Spc> destinations =
        config.trunkGroups().stream()
            .map(group -> new Spc(group.pointCode().value()))
            .collect(Collectors.toSet());
    List<LinkSettings> links = config.signalling().stream().map(Signalling::link).toList();
    return new Mtp(
        new Spc(config.node().pointCode().value()),
        config.node().networkIndicator().code(),
        destinations,
        links,
        new OnLoop(loop, user, overflowed));
  }

  private static LinkSettings link(SignallingConfig config) {
    LinkSettings.Builder link =
        config.listens()
            ? LinkSettings.listen(config.name(), config.address())
            : LinkSettings.connect(config.name(), config.address());
    link.transport(LinkSettings.Transport.valueOf(config.transport().name()))
        .heartbeat(config.heartbeat());
    if (config.routingContext() != null) {
      link.routingContext(config.routingContext());
    }
    return link.build();
  }

  private record OnLoop(CallLoop loop, Supplier<MtpUser> user, AtomicLong overflowed)
      implements MtpUser {
    @Override
    public void transfer(Msu msu) {
      offer(() -> user.get().transfer(msu));
    }

    @Override
    public boolean serves(int serviceIndicator) {
      return serviceIndicator == Msu.ISUP;
    }

    @Override
    public void resume(Spc destination) {
      loop.post(() -> user.get().resume(destination));
    }

    @Override
    public void pause(Spc destination) {
      loop.post(() -> user.get().pause(destination));
    }

    @Override
    public void congested(Spc destination) {
      offer(() -> user.get().congested(destination));
    }

    @Override
    public void userPartUnavailable(Spc destination, int serviceIndicator, Unavailability cause) {
      offer(() -> user.get().userPartUnavailable(destination, serviceIndicator, cause));
    }

    private void offer(Runnable indication) {
      if (!loop.offer(indication)) {
        overflowed.incrementAndGet();
      }
    }
  }
}
