package org.isupgw.gateway.warm;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.isupgw.runtime.loop.CallLoop;
import org.isupgw.sigtran.LinkSettings;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.Mtp;
import org.isupgw.sigtran.MtpUser;
import org.isupgw.sigtran.Spc;
import org.isupgw.sip.wire.Flow;
import org.isupgw.sip.wire.Listener;
import org.isupgw.sip.wire.NettyWire;
import org.isupgw.sip.wire.SipWire;

/**
 * Passes some octets through a UDP socket and an M3UA link, since Netty's classes take longer to
 * load than all else at a takeover. Both ends are ours, on loopback ports that the system chooses.
 */
final class SocketDrill {
  /** On each of the two ways. The JVM compiles a method after 200 calls. */
  static final int MESSAGES = 300;

  private static final Duration PATIENCE = Duration.ofSeconds(10);
  private static final int POLL_MILLIS = 5;
  private static final int NATIONAL = 2;
  private static final byte[] OCTETS = new byte[32];
  private static final Spc NEAR = new Spc(1);
  private static final Spc FAR = new Spc(2);

  private final InetAddress loopback = InetAddress.getLoopbackAddress();
  private final Runnable checkStop;
  private final Arrivals arrivals = new Arrivals();
  private int carried;

  SocketDrill(Runnable checkStop) {
    this.checkStop = checkStop;
  }

  /** Gives the number of messages that arrived, which is less if loopback is of no use. */
  int run() {
    try {
      datagrams();
      link();
    } catch (IOException e) {
      // The calls can be rehearsed without.
    }
    return carried;
  }

  private void datagrams() throws IOException {
    InetSocketAddress own;
    try (DatagramSocket free = new DatagramSocket(0, loopback)) {
      own = new InetSocketAddress(loopback, free.getLocalPort());
    }
    try (CallLoop loop = new CallLoop()) {
      NettyWire wire = new NettyWire(loop.executor());
      wire.serve(arrivals, arrivals);
      checkStop.run();
      wire.listen(List.of(new Listener(Flow.Transport.UDP, own)));
      Flow toItself = new Flow(Flow.Transport.UDP, own, own);
      pass(() -> loop.post(() -> wire.send(toItself, OCTETS)));
    }
  }

  private void link() throws IOException {
    InetSocketAddress address;
    try (ServerSocket free = new ServerSocket(0, 1, loopback)) {
      address = new InetSocketAddress(loopback, free.getLocalPort());
    }
    try (Mtp far = mtp(FAR, NEAR, LinkSettings.listen("far", address));
        Mtp near = mtp(NEAR, FAR, LinkSettings.connect("near", address))) {
      far.start();
      checkStop.run();
      near.start();
      // Each end hears that the other is in reach.
      awaitArrival();
      awaitArrival();
      pass(() -> near.transfer(new Msu(NEAR, FAR, Msu.ISUP, NATIONAL, 0, OCTETS)));
    }
  }

  private Mtp mtp(Spc own, Spc other, LinkSettings.Builder link) {
    LinkSettings overTcp = link.transport(LinkSettings.Transport.TCP).build();
    return new Mtp(own, NATIONAL, Set.of(other), List.of(overTcp), arrivals);
  }

  private void pass(Runnable send) throws IOException {
    for (int i = 0; i < MESSAGES; i++) {
      send.run();
      awaitArrival();
      carried++;
    }
  }

  private void awaitArrival() throws IOException {
    long began = System.nanoTime();
    try {
      do {
        checkStop.run();
        if (System.nanoTime() - began > PATIENCE.toNanos()) {
          throw new IOException("nothing arrives on loopback");
        }
      } while (!arrivals.count.tryAcquire(POLL_MILLIS, TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
  }

  private static final class Arrivals implements SipWire.Receiver, NettyWire.Directory, MtpUser {
    final Semaphore count = new Semaphore(0);

    @Override
    public void received(Flow flow, byte[] message) {
      count.release();
    }

    @Override
    public void transfer(Msu msu) {
      count.release();
    }

    @Override
    public void resume(Spc destination) {
      count.release();
    }

    @Override
    public void pause(Spc destination) {}

    @Override
    public void garbled(Flow flow, String reason) {}

    @Override
    public void broken(Flow flow, String reason) {}

    @Override
    public boolean includes(InetAddress host) {
      return false;
    }

    @Override
    public String tlsName(InetSocketAddress far) {
      return "";
    }
  }
}
