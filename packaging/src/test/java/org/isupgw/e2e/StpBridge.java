package org.isupgw.e2e;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.ToIntFunction;

/**
 * osmo-stp for parties that speak M3UA over TCP. It needs SCTP, and so perhaps the guest of
 * with-sctp, which is too slow to hold a whole cluster. So only it and {@link StpBridgeEnd} run
 * there. A TCP connection to a port here is an association from that port there, and ends with it.
 */
final class StpBridge implements AutoCloseable {
  private static final int HEADER = 8;

  private final Path log;
  private final Process farEnd;
  private final PrintStream toFarEnd;
  private final List<ServerSocket> listeners = new ArrayList<>();
  private final Map<Integer, Socket> connections = new ConcurrentHashMap<>();

  /** The guest's console takes no input ever again once 4 kB have waited in it. */
  private final Semaphore room = new Semaphore(3 * StpBridgeEnd.PORTION);

  /** Starts osmo-stp on the folder's osmo-stp.cfg, which has it listen on that port. */
  StpBridge(Path folder, int stpPort) throws IOException {
    log = folder.resolve("osmo-stp.log");
    ProcessBuilder builder =
        new ProcessBuilder(
            Program.ROOT.resolve("tools/with-sctp").toString(),
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-cp",
            StpBridgeEnd.class.getProtectionDomain().getCodeSource().getLocation().getPath(),
            StpBridgeEnd.class.getName(),
            "" + stpPort);
    builder.environment().putAll(Map.of("WITH_SCTP_LIVE", "1", "WITH_SCTP_SECONDS", "7200"));
    farEnd = builder.directory(folder.toFile()).redirectError(log.toFile()).start();
    toFarEnd = new PrintStream(farEnd.getOutputStream(), true, US_ASCII);
  }

  /** Waits for the far end, then listens on these ports. */
  void open(int... ports) throws IOException {
    BufferedReader lines = farEnd.inputReader(US_ASCII);
    assertThat(lines.readLine()).as(Files.readString(log)).isEqualTo(StpBridgeEnd.READY);
    StpBridgeEnd.inBackground(() -> lines.lines().forEach(this::deliver));
    for (int port : ports) {
      listen(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), party -> port);
    }
  }

  /** Listens for parties whose address tells from which port their association is to come. */
  void listen(InetSocketAddress address, ToIntFunction<InetAddress> ports) throws IOException {
    ServerSocket listener = new ServerSocket(address.getPort(), 4, address.getAddress());
    listeners.add(listener);
    StpBridgeEnd.inBackground(() -> accept(listener, ports));
  }

  @Override
  public void close() throws IOException, InterruptedException {
    for (ServerSocket listener : listeners) {
      listener.close();
    }
    List<ProcessHandle> descendants = farEnd.descendants().toList();
    farEnd.destroy();
    farEnd.waitFor(30, TimeUnit.SECONDS);
    descendants.forEach(ProcessHandle::destroyForcibly);
  }

  private void accept(ServerSocket listener, ToIntFunction<InetAddress> ports) {
    try {
      while (true) {
        Socket socket = listener.accept();
        int port = ports.applyAsInt(socket.getInetAddress());
        replace(port, socket);
        StpBridgeEnd.inBackground(() -> serve(socket, port));
      }
    } catch (IOException e) {
      // The bridge is closed.
    }
  }

  /** As at the STP, a party's new association ends the one that it has lost without a word. */
  private synchronized void replace(int port, Socket socket) throws IOException {
    Socket former = connections.put(port, socket);
    if (former != null) {
      former.close();
      tell(port + " ");
    }
  }

  private void serve(Socket socket, int port) {
    try (socket) {
      socket.setTcpNoDelay(true);
      DataInputStream in = new DataInputStream(new BufferedInputStream(socket.getInputStream()));
      while (true) {
        forward(socket, port, readMessage(in));
      }
    } catch (IOException e) {
      forward(socket, port, new byte[0]);
      connections.remove(port, socket);
    }
  }

  private synchronized void forward(Socket from, int port, byte[] message) {
    if (from.equals(connections.get(port))) {
      tell(port + " " + HexFormat.of().formatHex(message));
    }
  }

  private void tell(String line) {
    room.acquireUninterruptibly(line.length() + 1);
    toFarEnd.println(line);
  }

  private static byte[] readMessage(DataInputStream in) throws IOException {
    long header = in.readLong();
    int length = (int) header;
    byte[] message = ByteBuffer.allocate(length).putLong(header).array();
    in.readFully(message, HEADER, length - HEADER);
    return message;
  }

  private void deliver(String line) {
    if (line.equals(StpBridgeEnd.TAKEN)) {
      room.release(StpBridgeEnd.PORTION);
      return;
    }
    String[] words = line.split(" ", 2);
    Socket socket = connections.get(Integer.valueOf(words[0]));
    try {
      if (socket != null) {
        socket.getOutputStream().write(HexFormat.of().parseHex(words[1]));
      }
    } catch (IOException e) {
      // The party has gone, which its reader reports.
    }
  }
}
