package org.isupgw.e2e;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.isupgw.e2e.Lan.Host;

/** Every SIP, MGCP and ISUP message of a pair that reaches the bridge, with the host it is from. */
final class PairWire {
  private static final int PROTOCOL_DATA = 0x0210;
  private static final int ROUTING_LABEL = 12;

  /** Q.763 table 4. */
  private static final Map<Integer, String> CLEARING =
      Map.of(0x0C, "REL", 0x12, "RSC", 0x17, "GRS");

  /** {@code what} is the first word of a text, or the type of an ISUP message. */
  record Sent(Instant time, Host from, boolean isup, String what) {}

  private final Path folder;
  private final Program dumpcap;

  PairWire(Path folder) throws IOException {
    this.folder = folder;
    String filter =
        "(ether src %s or ether src %s) and (udp or tcp dst port %d)"
            .formatted(Host.A.mac, Host.B.mac, PairSite.STP_PORT);
    // It gives up root's right to write anywhere, so the shell opens the file.
    String command = "exec dumpcap -q -B 32 -i %s -f '%s' -w - >wire.pcapng";
    dumpcap = Program.start(folder, List.of("sh", "-c", command.formatted(Lan.BRIDGE, filter)));
    dumpcap.prints("File: ");
  }

  /** Ends the capture, and gives its messages in order. */
  List<Sent> end() throws Exception {
    dumpcap.terminate();
    dumpcap.endsWith(0);
    List<String> options = List.of("--disable-protocol", "sip", "--disable-protocol", "mgcp");
    List<Sent> sent = new ArrayList<>();
    for (String line :
        new Tshark(folder, folder.resolve("wire.pcapng"), options)
            .fields(
                "udp or (tcp.len > 0 and not tcp.analysis.retransmission"
                    + " and not tcp.analysis.spurious_retransmission)",
                "frame.time_epoch",
                "eth.src",
                "ip.proto",
                "udp.payload",
                "tcp.payload")) {
      String[] fields = line.split(" +", -1);
      Instant time =
          Instant.EPOCH.plusNanos(new BigDecimal(fields[0]).movePointRight(9).longValue());
      Host from = fields[1].equals(Host.A.mac) ? Host.A : Host.B;
      byte[] payload = HexFormat.of().parseHex(fields[3]);
      if (fields[2].equals("6")) {
        isupTypes(payload).forEach(type -> sent.add(new Sent(time, from, true, type)));
      } else {
        sent.add(new Sent(time, from, false, new String(payload, ISO_8859_1).split(" ", 2)[0]));
      }
    }
    return sent;
  }

  /** Those of the DATA messages (RFC 4666 3.3.1) that begin a segment or follow one that does. */
  private static List<String> isupTypes(byte[] segment) {
    List<String> types = new ArrayList<>();
    ByteBuffer octets = ByteBuffer.wrap(segment);
    for (int at = 0; at + 8 <= segment.length && octets.getShort(at) == 0x0100; ) {
      int end = at + octets.getInt(at + 4);
      if (end <= at || end > segment.length) {
        break;
      }
      for (int tag = at + 8; tag < end; tag += (octets.getShort(tag + 2) + 3) & ~3) {
        if (octets.getShort(tag) == PROTOCOL_DATA) {
          int type = segment[tag + 4 + ROUTING_LABEL + 2] & 0xFF;
          types.add(CLEARING.getOrDefault(type, "ISUP " + type));
        }
      }
      at = end;
    }
    return types;
  }
}
