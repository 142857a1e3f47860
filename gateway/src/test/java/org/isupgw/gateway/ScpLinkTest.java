package org.isupgw.gateway;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigLoader;
import org.isupgw.inap.dialogue.Conversation;
import org.isupgw.inap.dialogue.Invocation;
import org.isupgw.inap.ops.Continue;
import org.isupgw.inap.ops.InitialDP;
import org.isupgw.lab.Await;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.scp.LinkedScp;
import org.isupgw.runtime.Counters;
import org.isupgw.runtime.Drains;
import org.isupgw.runtime.Environment;
import org.isupgw.runtime.loop.CallLoop;
import org.isupgw.sigtran.LinkSettings;
import org.isupgw.sigtran.Mtp;
import org.isupgw.sigtran.SignallingPoint;
import org.isupgw.sigtran.Spc;
import org.isupgw.ssp.net.Scps;
import org.junit.jupiter.api.Test;

/** The MTP service of a configuration with an SCP reaches it, and serves SCCP. */
class ScpLinkTest implements Conversation.User {
  private static final String YAML =
      """
      node: {pointCode: 100, networkIndicator: national, countryCode: 49}
      signalling: {name: a, transport: tcp, connect: "127.0.0.1:%d"}
      trunkGroups: {name: exchange, pointCode: 200, circuits: {cics: 1}}
      in:
        scps: {name: scp1, pointCode: 300, routesOf: exchange}
      """;

  private static final SignallingPoint HOME = new SignallingPoint(new Spc(100), 2);

  private final List<Object> heard = new CopyOnWriteArrayList<>();
  private volatile Scps scps;

  @Override
  public void received(List<Invocation> invocations, boolean last) {
    heard.add(invocations.get(0).operation());
  }

  @Override
  public void failed(String why) {
    heard.add(why);
  }

  @Test
  void aQuestionAndItsAnswerCrossALink() throws Exception {
    int port = FreePorts.next();
    Config config = ConfigLoader.load(YAML.formatted(port), Path.of("."));
    LinkSettings link =
        LinkSettings.listen("scp", FreePorts.loopback(port))
            .transport(LinkSettings.Transport.TCP)
            .build();
    try (LinkedScp far = LinkedScp.open(new Spc(300), new Spc(100), link);
        CallLoop loop = new CallLoop();
        Mtp mtp =
            Signalling.of(config, loop, own -> scps.at(HOME).orElseThrow(), new AtomicLong())) {
      Environment environment =
          new Environment(loop, InstantSource.system(), new Random(1), new Counters());
      scps = loop.ask(() -> new Scps(environment, mtp::transfer, any -> false, new Drains(loop)));
      loop.await(() -> scps.configure(config.in()));
      mtp.start();
      far.awaitsGateway();
      Await.until(
          () -> loop.ask(() -> scps.statuses().get(0).fault().isEmpty()), () -> "no route to scp1");

      loop.await(
          () -> {
            Conversation asked = scps.open("scp1", Scps.Purpose.CALL, Scps.Tap.NONE, this);
            asked.invoke(InitialDP.of(10));
            asked.flush();
          });
      assertThat(far.scp().expects(InitialDP.class).serviceKey()).isEqualTo(10);
      far.scp().ends(new Continue());
      Await.until(() -> !heard.isEmpty(), () -> "no answer");
      assertThat(heard).containsExactly(new Continue());
    }
  }
}
