package org.isupgw.lab;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Finds loopback ports for a configuration to name. They lie below the range from which the kernel
 * numbers unbound sockets, so none of those takes one before its owner has bound it.
 */
public final class FreePorts {
  private static final int FIRST = 20_000;
  private static final int COUNT = 12_000;
  private static final AtomicInteger NEXT =
      new AtomicInteger(ThreadLocalRandom.current().nextInt(COUNT));

  private FreePorts() {}

  public static InetSocketAddress loopback(int port) {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
  }

  /** A port that is free for both UDP and TCP. */
  public static int next() {
    return range(1);
  }

  /** {@code wanted} if it is free, else another port. */
  public static int prefer(int wanted) {
    return isFree(wanted) ? wanted : next();
  }

  /** The first of {@code length} free ports in a row; it is even, as RTP wants. */
  public static synchronized int range(int length) {
    int found = 0;
    for (int tried = 0; tried < COUNT; tried++) {
      int port = FIRST + Math.floorMod(NEXT.getAndIncrement(), COUNT);
      boolean fits = found == 0 ? port % 2 == 0 : port != FIRST;
      found = fits && isFree(port) ? found + 1 : 0;
      if (found == length) {
        return port - length + 1;
      }
    }
    throw new UncheckedIOException(new IOException("no " + length + " free ports on loopback"));
  }

  private static boolean isFree(int port) {
    try (DatagramSocket udp = new DatagramSocket(loopback(port));
        ServerSocket tcp = new ServerSocket()) {
      tcp.bind(udp.getLocalSocketAddress());
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}
