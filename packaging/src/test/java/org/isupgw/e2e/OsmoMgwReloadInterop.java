package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.lab.FreePorts.loopback;

import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.Inbox;
import org.isupgw.lab.media.OsmoMgw;
import org.isupgw.lab.media.TestRtp;
import org.isupgw.lab.phone.TestPhone.Transport;
import org.isupgw.sdp.Codec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** osmo-mgw takes the place of another media gateway by SIGHUP, and is then reached anew. */
class OsmoMgwReloadInterop {
  private static final String CALLED = "40555100";

  @Test
  void itIsAddedAndReplacedUnderCalls(@TempDir Path folder) throws Exception {
    try (Site site = new Site(folder);
        OsmoMgw mgw = new OsmoMgw(folder);
        TestRtp handset = new TestRtp();
        TestRtp channel = new TestRtp()) {
      site.withPhone(Transport.UDP).withExchange().start();
      Call before = Call.fromExchange(site, 2, CALLED, Call.AUDIO);
      site.edit(
              ":" + site.mediaGateway.address().getPort() + "\n",
              ":" + mgw.address().getPort() + "\n")
          .edit("\"ds/e1-{span}/{timeslot}@mg1\"", "\"rtpbridge/{cic:x}@mgw\"");
      reload(site, 1);
      Call talking = Call.fromExchange(site, 3, CALLED, Call.audioAt(handset.address().getPort()));
      InetSocketAddress bridge = mgw.bridge("rtpbridge/3@mgw", channel.address(), Codec.PCMA);

      site.edit(":" + site.callAgent.getPort() + "\n", ":" + FreePorts.next() + "\n");
      reload(site, 2);
      Call.fromExchange(site, 31, CALLED, Call.AUDIO).phoneHangsUp();
      channel.play(bridge, Codec.PCMA, 1020, -10);
      handset.play(loopback(talking.gatewayAudio().port()), Codec.PCMA, 440, -10);
      assertThat(handset.heard().awaitTone(1020, -10, Inbox.PATIENCE).is(1020, -10)).isTrue();

      assertThat(site.mediaGateway.connections()).hasSize(1);
      before.phoneHangsUp();
      talking.phoneHangsUp();
      site.awaitQuiet();
      awaitLines(site, "media gateway mg1 is closed", 2);
    }
  }

  private static void reload(Site site, int number) throws Exception {
    Files.writeString(site.folder.resolve("isupgw.yaml"), site.configuration());
    site.gateway.hangUp();
    awaitLines(site, "media gateway mg1 drains", number);
    site.gateway.runsUntil(
        "the idle circuits have moved", () -> site.api.circuits("idle").size() == 30 - number);
  }

  private static void awaitLines(Site site, String text, int count) {
    site.gateway.runsUntil(
        "the log says " + text,
        () -> site.gateway.output().lines().filter(line -> line.contains(text)).count() == count);
  }
}
