package org.isupgw.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.gateway.MediaReloadSite.at;
import static org.isupgw.gateway.MediaReloadSite.isFree;
import static org.isupgw.lab.FreePorts.loopback;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.console.Stores;
import org.isupgw.console.access.Access;
import org.isupgw.console.access.AdminPassword;
import org.isupgw.console.access.AuditLog;
import org.isupgw.console.monitor.Alarms;
import org.isupgw.db.RecordStore;
import org.isupgw.lab.Await;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.media.TestMgcpGateway;
import org.isupgw.runtime.Staging;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A reload of a service that has been constructed and no more, as a standby's is. */
@Tag("slow")
class StandbyMediaTest {
  @TempDir Path folder;
  private final InetSocketAddress callAgent = loopback(FreePorts.next());
  private final InetSocketAddress former = loopback(FreePorts.next());
  private final InetSocketAddress span = loopback(FreePorts.next());
  private final InetSocketAddress far = loopback(FreePorts.next());
  private final int sip = FreePorts.next();
  private final int link = FreePorts.next();

  @Test
  void itBindsNothingUntilItTakesOverWithTheNewMediaGateways() throws Exception {
    Config first = config(far, former);
    Path data = first.dataDir();
    try (Parts parts = new Parts();
        TestMgcpGateway device = new TestMgcpGateway()) {
      RecordStore records = parts.own(Stores.open(first));
      AuditLog audit = AuditLog.open(data, InstantSource.system());
      Access access = Access.open(data, AdminPassword.of("sesame"), audit);
      Sharing sharing = parts.own(Sharing.start(first, access));
      Alarms alarms = parts.own(Alarms.open(data, InstantSource.system()));
      Services services =
          new Services(
              first,
              () ->
                  new Service.Surroundings(
                      Instant.now(), records, alarms, sharing, Optional.empty()),
              Map::of);
      services.begin(Optional.empty());
      parts.onClose(services::stop);

      try (Staging staging = new Staging()) {
        services.reconfigure(config(device.address(), span), staging);
      }
      assertThat(Stream.of(callAgent, former, span)).allMatch(MediaReloadSite::isFree);
      assertThat(device.commands("AUEP")).isEmpty();

      services.bind();
      services.activate(new Inheritance(records).estate());
      Await.until(() -> !device.commands("DLCX").isEmpty(), () -> "no sweep");
      assertThat(isFree(span)).isFalse();
      assertThat(isFree(former)).isTrue();
    }
  }

  private Config config(InetSocketAddress device, InetSocketAddress listen) throws ConfigException {
    String yaml =
        """
        node: {pointCode: 100, countryCode: 49}
        signalling: [{name: sg1, transport: tcp, listen: "127.0.0.1:%d"}]
        mediaGateways:
          - {name: mg1, protocol: mgcp, address: %s, listen: %s}
          - {name: tdm, listen: %s, address: %s}
        trunkGroups:
          name: exchange
          pointCode: 200
          circuits: [{cics: 1, mediaGateway: mg1, endpoint: "ds/1@mg"}, {cics: 2, mediaGateway: tdm}]
        sip: {listen: "udp:127.0.0.1:%d", peers: {name: core, address: "udp:127.0.0.1:%d"}}
        routes: {from: exchange, to: core}
        """
            .formatted(link, at(device), at(callAgent), at(listen), at(far), sip, far.getPort());
    return ConfigLoader.load(yaml, folder);
  }
}
