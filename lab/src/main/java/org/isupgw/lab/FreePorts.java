package org.isupgw.lab;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.SocketException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Finds loopback ports for a configuration to name. They lie below the range from which the kernel
 * numbers unbound sockets, so none of those takes one before its owner has bound it. Nor does
 * another process that uses this class: each takes its ports from blocks that it has claimed, by
 * keeping the last port of the block bound.
 */
public final class FreePorts implements AutoCloseable {
  /** The most ports in a row that can be asked for. */
  public static final int LONGEST_RANGE = 249;

  private static final int FIRST = 20_000;
  private static final int BLOCK = LONGEST_RANGE + 1;
  private static final int BLOCKS = 50;

  /** A block is given up when its ports have long been bound, or are done with. */
  private static final int MOST_CLAIMS = 4;

  private static final FreePorts OWN = new FreePorts(ThreadLocalRandom.current().nextInt(BLOCKS));

  private final Deque<DatagramSocket> claims = new ArrayDeque<>();
  private int block;
  private int port;
  private int end;

  /** Looks for its first block after that one. */
  FreePorts(int block) {
    this.block = block;
  }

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
  public static int range(int length) {
    return OWN.take(length);
  }

  synchronized int take(int length) {
    for (int tried = 0; tried <= BLOCKS; tried++) {
      for (int found = 0; port < end; ) {
        boolean fits = (found > 0 || port % 2 == 0) && isFree(port);
        found = fits ? found + 1 : 0;
        port++;
        if (found == length) {
          return port - length;
        }
      }
      tryNextBlock();
    }
    throw new UncheckedIOException(new IOException("no " + length + " free ports on loopback"));
  }

  private void tryNextBlock() {
    block = (block + 1) % BLOCKS;
    int first = FIRST + block * BLOCK;
    int last = first + BLOCK - 1;
    try {
      claims.add(new DatagramSocket(loopback(last)));
    } catch (SocketException claimedAlready) {
      return;
    }
    port = first;
    end = last;
    if (claims.size() > MOST_CLAIMS) {
      claims.remove().close();
    }
  }

  @Override
  public synchronized void close() {
    claims.forEach(DatagramSocket::close);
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
