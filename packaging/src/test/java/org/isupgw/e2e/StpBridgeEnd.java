package org.isupgw.e2e;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.sun.nio.sctp.MessageInfo;
import com.sun.nio.sctp.SctpChannel;
import com.sun.nio.sctp.SctpStandardSocketOptions;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;

/**
 * The SCTP end of {@link StpBridge}. A line of its input or output is a local port, a space, and an
 * M3UA message in hex. A port's first message opens its association, and an empty one ends it.
 */
final class StpBridgeEnd {
  static final String READY = "ready";

  /** A line that says that it has read {@link #PORTION} more characters. */
  static final String TAKEN = "taken";

  static final int PORTION = 1024;

  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final int M3UA = 3;
  private static final int TRANSFER_CLASS = 1;

  private final int stpPort;
  private final Map<Integer, SctpChannel> associations = new HashMap<>();

  private StpBridgeEnd(int stpPort) {
    this.stpPort = stpPort;
  }

  public static void main(String[] arguments) throws IOException {
    Process stp =
        new ProcessBuilder("osmo-stp", "-c", "osmo-stp.cfg").redirectErrorStream(true).start();
    try {
      awaitStart(stp.inputReader(US_ASCII));
      System.out.println(READY);
      StpBridgeEnd end = new StpBridgeEnd(Integer.parseInt(arguments[0]));
      BufferedReader in = new BufferedReader(new InputStreamReader(System.in, US_ASCII));
      int read = 0;
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        for (read += line.length() + 1; read >= PORTION; read -= PORTION) {
          System.out.println(TAKEN);
        }
        String[] words = line.split(" ", 2);
        end.send(Integer.parseInt(words[0]), HexFormat.of().parseHex(words[1]));
      }
    } finally {
      stp.destroy();
    }
  }

  static void inBackground(Runnable work) {
    Thread thread = new Thread(work);
    thread.setDaemon(true);
    thread.start();
  }

  /** It opens its console after its M3UA port. */
  private static void awaitStart(BufferedReader log) throws IOException {
    for (String line = log.readLine(); line != null; line = log.readLine()) {
      System.err.println(line);
      if (line.contains("Available via telnet")) {
        inBackground(() -> log.lines().forEach(System.err::println));
        return;
      }
    }
    throw new IOException("osmo-stp has ended");
  }

  private void send(int port, byte[] message) throws IOException {
    SctpChannel known = associations.get(port);
    if (message.length > 0) {
      // RFC 4666 1.4.7: DATA never goes on stream 0.
      int stream = message[2] == TRANSFER_CLASS ? 1 : 0;
      MessageInfo info = MessageInfo.createOutgoing(null, stream).payloadProtocolID(M3UA);
      (known != null ? known : connect(port)).send(ByteBuffer.wrap(message), info);
    } else if (known != null) {
      associations.remove(port).close();
    }
  }

  private SctpChannel connect(int port) throws IOException {
    SctpChannel channel = SctpChannel.open().bind(new InetSocketAddress(LOOPBACK, port));
    channel.setOption(SctpStandardSocketOptions.SCTP_NODELAY, true);
    // An abort frees the port at once, for the party's next association.
    channel.setOption(SctpStandardSocketOptions.SO_LINGER, 0);
    channel.connect(new InetSocketAddress(LOOPBACK, stpPort));
    associations.put(port, channel);
    inBackground(() -> receive(port, channel));
    return channel;
  }

  private static void receive(int port, SctpChannel channel) {
    ByteBuffer buffer = ByteBuffer.allocate(8192);
    try {
      while (channel.receive(buffer.clear(), null, null).bytes() > 0) {
        String hex = HexFormat.of().formatHex(buffer.array(), 0, buffer.position());
        System.out.println(port + " " + hex);
      }
    } catch (IOException e) {
      System.err.println("the association from port " + port + " has ended: " + e);
    }
  }
}
