package org.isupgw.gateway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.lab.FreePorts.loopback;

import io.netty.util.NetUtil;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.isupgw.config.AddressRange;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.sigtran.LinkSettings;
import org.isupgw.sigtran.Spc;
import org.junit.jupiter.api.Test;

/** Each key of a link arrives in its settings. */
class SignallingTest {
  @Test
  void connectingM3ua() throws ConfigException {
    assertThat(
            link(
                """
                connect: [127.0.0.1:1, 127.0.0.1:2], source: [127.0.0.1, 127.0.0.2],
                  destinations: 200, priority: 3, heartbeat: 4s, routingContext: 5, streams: 6,
                  networkAppearance: 7, aspIdentifier: 4294967295, trafficMode: override
                """))
        .isEqualTo(
            LinkSettings.connect("a", loopback(1), loopback(2))
                .from(
                    List.of(
                        loopback(0),
                        new InetSocketAddress(
                            NetUtil.createInetAddressFromIpAddressString("127.0.0.2"), 0)))
                .destinations(Set.of(new Spc(200)))
                .priority(3)
                .heartbeat(Duration.ofSeconds(4))
                .routingContext(5)
                .streams(6)
                .networkAppearance(7)
                .aspIdentifier(0xFFFF_FFFFL)
                .trafficMode(LinkSettings.TrafficMode.OVERRIDE)
                .build());
  }

  @Test
  void listeningM3ua() throws ConfigException {
    assertThat(link("listen: 127.0.0.1:1, admit: [127.0.0.0/8, '::1'], doubleExchange: true"))
        .isEqualTo(
            LinkSettings.listen("a", loopback(1))
                .admit(List.of(range("127.0.0.0", 8), range("::1", 128)))
                .doubleExchange(true)
                .build());
  }

  @Test
  void m2paToATransferPoint() throws ConfigException {
    assertThat(
            link(
                "protocol: m2pa, connect: 127.0.0.1:1, source: 127.0.0.1:2, adjacent: 0-1-0, slc: 9"))
        .isEqualTo(
            LinkSettings.connect("a", loopback(1))
                .from(List.of(loopback(2)))
                .protocol(LinkSettings.Protocol.M2PA)
                .adjacent(new Spc(8))
                .slc(9)
                .build());
  }

  private static AddressRange range(String first, int bits) {
    return new AddressRange(NetUtil.createInetAddressFromIpAddressString(first), bits);
  }

  private static LinkSettings link(String keys) throws ConfigException {
    String yaml =
        """
        node: {pointCode: 100, countryCode: 49}
        trunkGroups: {name: exchange, pointCode: 200, circuits: {cics: 1}}
        signalling: {name: a, %s}
        """
            .formatted(keys.strip());
    return MtpSettings.of(ConfigLoader.load(yaml, Path.of("."))).links().get(0);
  }
}
