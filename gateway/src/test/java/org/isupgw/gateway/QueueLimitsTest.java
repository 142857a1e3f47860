package org.isupgw.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.isupgw.lab.FreePorts.loopback;

import java.io.IOException;
import java.io.OutputStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicLong;
import org.awaitility.core.ConditionFactory;
import org.isupgw.config.Config;
import org.isupgw.config.ConfigException;
import org.isupgw.config.ConfigLoader;
import org.isupgw.lab.FreePorts;
import org.isupgw.media.MediaGateway;
import org.isupgw.runtime.Heap;
import org.isupgw.runtime.loop.CallLoop;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.Mtp;
import org.isupgw.sigtran.MtpUser;
import org.isupgw.sigtran.Spc;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Holds the call loop up, and overfills all queues in front of it at once through their sockets.
 */
@Tag("slow")
public class QueueLimitsTest {
  private static final ConditionFactory SOON =
      await().pollInterval(Duration.ofMillis(1)).atMost(Duration.ofMinutes(2));
  private static final byte[] ASP_UP_AND_ACTIVE = hex("01000301 00000008 01000401 00000008");

  /** From 200 to 100, with 3,840 octets of ISUP: with what the inbox adds, 4 KiB. */
  private static final byte[] DATA =
      Arrays.copyOf(hex("01000101 00000f18 02100f10 000000c8 00000064 05020001"), 0xf18);

  /** Takes four of the 4,096 places. */
  private static final byte[] GARBAGE = "?".repeat(7000).getBytes(UTF_8);

  private final int link = FreePorts.next();
  private final Map<String, Integer> control =
      Map.of("mgcp", FreePorts.next(), "megaco", FreePorts.next());
  private final AtomicLong overflowed = new AtomicLong();
  private final Isup isup = new Isup();
  private final Semaphore goOn = new Semaphore(0);

  /** For a JVM with a small heap. */
  public static void main(String[] arguments) throws Exception {
    new QueueLimitsTest().theExcessIsDroppedAndCountedAndTheRestIsHandled();
  }

  @Test
  void theExcessIsDroppedAndCountedAndTheRestIsHandled() throws Exception {
    try (DatagramSocket mgcp = new DatagramSocket(loopback(0));
        DatagramSocket megaco = new DatagramSocket(loopback(0))) {
      overfillAll(config(mgcp.getLocalPort(), megaco.getLocalPort()));
    }
  }

  private void overfillAll(Config config) throws IOException {
    try (CallLoop loop = new CallLoop();
        Mtp mtp = Signalling.of(config, loop, own -> isup, overflowed)) {
      Map<String, MediaGateway> media = new MediaGateways(config, loop, Optional.empty()).byName();
      mtp.start();
      try (Socket exchange = new Socket(InetAddress.getLoopbackAddress(), link)) {
        for (MediaGateway gateway : media.values()) {
          gateway.start(new Unheard());
        }
        OutputStream out = exchange.getOutputStream();
        out.write(ASP_UP_AND_ACTIVE);
        SOON.until(() -> isup.resumed);
        loop.post(goOn::acquireUninterruptibly);
        SOON.until(goOn::hasQueuedThreads);

        long fit = Heap.OWN.inbox() / 4096;
        for (int i = 0; i < fit + 100; i++) {
          out.write(DATA);
        }
        SOON.untilAsserted(() -> assertThat(overflowed).hasValue(100));
        media.forEach(this::overfill);
        goOn.release();

        SOON.until(() -> isup.handled.get() == fit);
        media.values().forEach(each -> SOON.until(() -> count(each, "malformed") >= 1024));
        out.write(DATA);
        SOON.until(() -> isup.handled.get() == fit + 1);
        assertThat(overflowed).hasValue(100);
      } finally {
        goOn.release();
        media.values().forEach(MediaGateway::close);
      }
    }
  }

  /** The kernel may drop some too, so their number is not fixed. */
  private void overfill(String name, MediaGateway gateway) {
    AtomicLong sent = new AtomicLong();
    SOON.until(
        () -> {
          sent.addAndGet(sendGarbage(control.get(name), 16));
          return count(gateway, "overflows") > 0;
        });
    assertThat(sent).hasValueGreaterThan(1024);
  }

  private static int sendGarbage(int port, int times) throws IOException {
    try (DatagramSocket socket = new DatagramSocket(loopback(0))) {
      for (int i = 0; i < times; i++) {
        socket.send(new DatagramPacket(GARBAGE, GARBAGE.length, loopback(port)));
      }
    }
    return times;
  }

  private static long count(MediaGateway gateway, String counter) {
    return gateway.counters().get(counter);
  }

  private Config config(int mgcp, int megaco) throws ConfigException {
    String yaml =
        """
        node: {pointCode: 100, countryCode: 49}
        signalling: {name: sg1, transport: tcp, listen: "127.0.0.1:%d"}
        mediaGateways:
          - {name: mgcp, protocol: mgcp, address: "127.0.0.1:%d", listen: "127.0.0.1:%d"}
          - {name: megaco, protocol: h248, messageId: mgc1, address: "127.0.0.1:%d", listen: "127.0.0.1:%d"}
        trunkGroups:
          name: exchange
          pointCode: 200
          circuits:
            - {cics: 1, mediaGateway: mgcp, endpoint: "ds/{span}/{timeslot}@mg"}
            - {cics: 33, mediaGateway: megaco, endpoint: "tdm/{span}/{timeslot}"}
        """
            .formatted(link, mgcp, control.get("mgcp"), megaco, control.get("megaco"));
    return ConfigLoader.load(yaml, Path.of("."));
  }

  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits.replace(" ", ""));
  }

  private static final class Isup implements MtpUser {
    final AtomicLong handled = new AtomicLong();
    volatile boolean resumed;

    @Override
    public void transfer(Msu msu) {
      handled.incrementAndGet();
    }

    @Override
    public void resume(Spc destination) {
      resumed = true;
    }

    @Override
    public void pause(Spc destination) {
      resumed = false;
    }
  }

  private static final class Unheard implements MediaGateway.Listener {
    @Override
    public void up() {}

    @Override
    public void down(String reason) {}
  }
}
