package org.isupgw.console.trace;

import io.netty.util.NetUtil;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.isupgw.call.trace.Entry;
import org.isupgw.call.trace.Redaction;
import org.isupgw.capture.CaptureWriter;
import org.isupgw.media.ControlTap;
import org.isupgw.sigtran.Msu;
import org.isupgw.sigtran.Spc;
import org.isupgw.sip.wire.Flow;

/**
 * A message in the form in which other programs expect it: on its protocol's usual ports, in the
 * clear, and without credentials.
 *
 * @param transport the IP protocol number
 * @param hepType the payload's protocol, as HEP numbers it
 */
@SuppressWarnings("ArrayRecordComponent") // Written once and dropped; never compared.
record Packet(int transport, CaptureWriter.Flow flow, int hepType, byte[] payload) {
  static final int TCP = 6;
  static final int UDP = 17;
  static final int SCTP = 132;
  static final int MAX_DATAGRAM = 65_507;

  private static final int HEP_SIP = 1;
  private static final int HEP_MGCP = 6;
  private static final int HEP_H248 = 7;
  private static final int HEP_M3UA = 9;

  /** Empty for the commands of the built-in media gateway, which are on no wire. */
  static Optional<Packet> of(Entry entry) {
    if (entry instanceof Entry.Isup isup) {
      return Optional.of(signalling(isup.msu()));
    }
    if (entry instanceof Entry.Sccp sccp) {
      return Optional.of(signalling(sccp.msu()));
    }
    if (entry instanceof Entry.Sip sip) {
      return Optional.of(sip(sip));
    }
    return entry instanceof Entry.Control control
        ? Optional.of(control(control))
        : Optional.empty();
  }

  private static Packet signalling(Msu msu) {
    CaptureWriter.Flow flow = new CaptureWriter.Flow(address(msu.opc()), address(msu.dpc()));
    return new Packet(SCTP, flow, HEP_M3UA, m3ua(msu));
  }

  private static Packet sip(Entry.Sip entry) {
    Flow flow = entry.flow();
    return new Packet(
        flow.transport().isReliable() ? TCP : UDP,
        flow(entry, inClear(flow.local()), inClear(flow.remote())),
        HEP_SIP,
        Redaction.withoutSecrets(entry.octets()));
  }

  /** On port 5061 a dissector looks for TLS. */
  private static InetSocketAddress inClear(InetSocketAddress socket) {
    return socket.getPort() == 5061 ? new InetSocketAddress(socket.getAddress(), 5060) : socket;
  }

  private static Packet control(Entry.Control entry) {
    ControlTap.Path path = entry.path();
    boolean mgcp = path.protocol() == ControlTap.Protocol.MGCP;
    InetSocketAddress own = new InetSocketAddress(path.local().getAddress(), mgcp ? 2727 : 2944);
    InetSocketAddress far = new InetSocketAddress(path.remote().getAddress(), mgcp ? 2427 : 2944);
    byte[] octets = Redaction.withoutSecrets(entry.octets());
    return new Packet(UDP, flow(entry, own, far), mgcp ? HEP_MGCP : HEP_H248, octets);
  }

  /** A listener on every address can be of another IP version than the far end. */
  private static CaptureWriter.Flow flow(
      Entry entry, InetSocketAddress own, InetSocketAddress far) {
    boolean four = far.getAddress() instanceof Inet4Address;
    InetSocketAddress near =
        four == (own.getAddress() instanceof Inet4Address)
            ? own
            : new InetSocketAddress(literal(four ? "0.0.0.0" : "::"), own.getPort());
    return entry.sent() ? new CaptureWriter.Flow(near, far) : new CaptureWriter.Flow(far, near);
  }

  /** Made up of the point code, in the range that RFC 2544 sets aside. */
  private static InetSocketAddress address(Spc point) {
    int code = point.value();
    return new InetSocketAddress(
        literal("198.18." + (code >> 8 & 0xFF) + "." + (code & 0xFF)), 2905);
  }

  private static InetAddress literal(String address) {
    return NetUtil.createInetAddressFromIpAddressString(address);
  }

  /** A DATA message with the Protocol Data parameter alone (RFC 4666 3.3.1). */
  private static byte[] m3ua(Msu msu) {
    int parameter = 16 + msu.data().length;
    ByteBuffer data = ByteBuffer.allocate(8 + (parameter + 3) / 4 * 4);
    data.putInt(0x0100_0101)
        .putInt(data.capacity())
        .putChar((char) 0x0210)
        .putChar((char) parameter);
    data.putInt(msu.opc().value()).putInt(msu.dpc().value());
    data.put((byte) msu.serviceIndicator()).put((byte) msu.networkIndicator());
    return data.put((byte) 0).put((byte) msu.sls()).put(msu.data()).array();
  }
}
