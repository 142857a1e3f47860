package org.isupgw.gateway;

import java.net.InetSocketAddress;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.isupgw.config.Config;
import org.isupgw.config.InConfig;
import org.isupgw.config.SignallingConfig;
import org.isupgw.config.SignallingConfig.Connect;
import org.isupgw.config.SignallingConfig.Listen;
import org.isupgw.config.SignallingConfig.M2pa;
import org.isupgw.config.SignallingConfig.M3ua;
import org.isupgw.config.TrunkGroupConfig;
import org.isupgw.isup.PointCode;
import org.isupgw.runtime.loop.CallLoop;
import org.isupgw.sigtran.LinkSettings;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.Mtp;
import org.isupgw.sigtran.MtpUser;
import org.isupgw.sigtran.Spc;
import org.isupgw.sigtran.Unavailability;
import org.isupgw.ssp.net.Scps;

/** Makes the MTP service that a configuration asks for. */
final class Signalling {
  private Signalling() {}

  /**
   * Not yet started. Its indications reach {@code user} on the call loop.
   *
   * @param former exchanges that may still have to be told of the end of a saved call
   */
  static Mtp of(
      Config config,
      Stream<PointCode> former,
      CallLoop loop,
      Supplier<MtpUser> user,
      AtomicLong overflowed) {
    Set<Spc> destinations = new HashSet<>(configured(config));
    former.map(Signalling::spc).forEach(destinations::add);
    List<LinkSettings> links = config.signalling().stream().map(Signalling::link).toList();
    return new Mtp(
        spc(config.node().pointCode()),
        config.node().networkIndicator().code(),
        destinations,
        links,
        new OnLoop(loop, user, overflowed, Scps.areIn(config)));
  }

  /** Those of the configured destinations that have no route. */
  static Supplier<List<Spc>> unreachable(Config config, Mtp mtp) {
    Set<Spc> ours = configured(config);
    return () -> mtp.unreachable().stream().filter(ours::contains).toList();
  }

  private static Set<Spc> configured(Config config) {
    return Stream.concat(
            config.trunkGroups().stream().map(TrunkGroupConfig::pointCode),
            config.in().stream().flatMap(in -> in.scps().stream()).map(InConfig.Scp::pointCode))
        .map(Signalling::spc)
        .collect(Collectors.toSet());
  }

  static LinkSettings link(SignallingConfig config) {
    LinkSettings.Builder link =
        begin(config.name(), config.role())
            .transport(LinkSettings.Transport.valueOf(config.transport().name()))
            .destinations(
                config.destinations().stream().map(Signalling::spc).collect(Collectors.toSet()))
            .priority(config.priority())
            .heartbeat(config.heartbeat());
    if (config.protocol() instanceof M2pa m2pa) {
      link.protocol(LinkSettings.Protocol.M2PA).slc(m2pa.slc());
      Optional.ofNullable(m2pa.adjacent()).map(Signalling::spc).ifPresent(link::adjacent);
    } else if (config.protocol() instanceof M3ua m3ua) {
      link.streams(m3ua.streams()).doubleExchange(m3ua.doubleExchange());
      Optional.ofNullable(m3ua.routingContext()).ifPresent(link::routingContext);
      Optional.ofNullable(m3ua.networkAppearance()).ifPresent(link::networkAppearance);
      Optional.ofNullable(m3ua.aspIdentifier()).ifPresent(link::aspIdentifier);
      Optional.ofNullable(m3ua.trafficMode())
          .map(mode -> LinkSettings.TrafficMode.valueOf(mode.name()))
          .ifPresent(link::trafficMode);
    }
    return link.build();
  }

  private static LinkSettings.Builder begin(String name, SignallingConfig.Role role) {
    if (role instanceof Connect connect) {
      return LinkSettings.connect(name, connect.peer().toArray(InetSocketAddress[]::new))
          .from(connect.source());
    }
    Listen listen = (Listen) role;
    return LinkSettings.listen(name, listen.local().toArray(InetSocketAddress[]::new))
        .admit(listen.admit());
  }

  private static Spc spc(PointCode pointCode) {
    return new Spc(pointCode.value());
  }

  private record OnLoop(
      CallLoop loop, Supplier<MtpUser> user, AtomicLong overflowed, boolean withSccp)
      implements MtpUser {
    @Override
    public void transfer(Msu msu) {
      offer(msu.data().length, () -> user.get().transfer(msu));
    }

    @Override
    public boolean serves(int serviceIndicator) {
      return serviceIndicator == Msu.ISUP || (withSccp && serviceIndicator == Scps.SCCP);
    }

    @Override
    public void resume(Spc destination) {
      loop.inbox().post(() -> user.get().resume(destination));
    }

    @Override
    public void pause(Spc destination) {
      loop.inbox().post(() -> user.get().pause(destination));
    }

    @Override
    public void rerouted(Spc destination, Set<Integer> slsValues) {
      loop.inbox().post(() -> user.get().rerouted(destination, slsValues));
    }

    @Override
    public void congested(Spc destination) {
      offer(0, () -> user.get().congested(destination));
    }

    @Override
    public void userPartUnavailable(Spc destination, int serviceIndicator, Unavailability cause) {
      offer(0, () -> user.get().userPartUnavailable(destination, serviceIndicator, cause));
    }

    private void offer(int octets, Runnable indication) {
      if (!loop.inbox().offer(octets, indication)) {
        overflowed.incrementAndGet();
      }
    }
  }
}
