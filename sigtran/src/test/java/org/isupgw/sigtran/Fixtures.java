package org.isupgw.sigtran;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;

/** Values and small tools that the tests share. */
final class Fixtures {
  static final Spc US = new Spc(100);
  static final Spc THEM = new Spc(200);
  static final Spc FAR = new Spc(201);
  static final int NATIONAL = 2;
  static final SignallingPoint HOME = new SignallingPoint(US, NATIONAL);

  /** Our point code again, in the international network. */
  static final SignallingPoint ABROAD = new SignallingPoint(US, 0);

  /** Each of the two has a point code 200. */
  static final Node TWO_NETWORKS =
      new Node(
          List.of(HOME, ABROAD),
          Set.of(new Destination(HOME, THEM), new Destination(ABROAD, THEM)));

  private Fixtures() {}

  static Node reaching(Spc... destinations) {
    return Node.of(US, NATIONAL, Set.of(destinations));
  }

  static RoutingContext context(long id, Spc destination) {
    return new RoutingContext(id, OptionalLong.empty(), Set.of(), Set.of(destination));
  }

  static RoutingContext context(long id, SignallingPoint network) {
    return new RoutingContext(id, OptionalLong.empty(), Set.of(network), Set.of());
  }

  /** RLC for CIC 1. */
  static Msu rlc(SignallingPoint from, Spc to) {
    Msu national = rlc(from.pointCode(), to, 1);
    return new Msu(national.opc(), to, Msu.ISUP, from.networkIndicator(), 1, national.data());
  }

  static InetSocketAddress loopback(int port) {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
  }

  static byte[] octets(String hex) {
    return HexFormat.of().parseHex(hex.replace(" ", ""));
  }

  /** In words of four octets, as the RFCs draw them. */
  static String hex(byte[] octets) {
    return HexFormat.of().formatHex(octets).replaceAll("(.{8})(?!$)", "$1 ");
  }

  /** An ISUP RLC. The CIC serves to tell messages apart, and gives the SLS. */
  static Msu rlc(Spc from, Spc to, int cic) {
    return new Msu(
        from,
        to,
        Msu.ISUP,
        NATIONAL,
        cic % 16,
        new byte[] {(byte) cic, (byte) (cic >> 8), 0x10, 0});
  }

  static int cic(Msu msu) {
    return Character.reverseBytes(ByteBuffer.wrap(msu.data()).getChar());
  }

  static LinkStatus await(Mtp mtp, int link, Predicate<LinkStatus> condition) {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(60);
    while (true) {
      LinkStatus status = mtp.links().get(link);
      if (condition.test(status)) {
        return status;
      }
      if (System.nanoTime() - deadline > 0) {
        throw new AssertionError("after a minute, still " + status);
      }
      LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(5));
    }
  }
}
