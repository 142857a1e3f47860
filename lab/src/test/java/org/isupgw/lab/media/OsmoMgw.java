package org.isupgw.lab.media;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.Inbox;
import org.isupgw.media.PacketTap;
import org.isupgw.media.mgcp.MgcpMessage;
import org.isupgw.media.mgcp.MgcpMessage.Command;
import org.isupgw.media.mgcp.MgcpMessage.Response;
import org.isupgw.media.mgcp.MgcpParser;
import org.isupgw.sdp.Codec;
import org.isupgw.sdp.Media;
import org.isupgw.sdp.Sdp;
import org.isupgw.sdp.SdpException;

/**
 * An osmo-mgw process on loopback, with the endpoints {@code rtpbridge/1@mgw} to {@code
 * rtpbridge/40@mgw} (hexadecimal). An endpoint has no B-channel; {@link #bridge} gives it a second
 * RTP connection to stand for one.
 */
public final class OsmoMgw implements AutoCloseable {
  private static final int RTP_PORTS = 64;
  private static final String CONFIGURATION =
      """
      log stderr
       logging filter all 1
       logging color 0
       logging level set-all notice
      line vty
       bind %1$s
      ctrl
       bind %1$s
      mgcp
       bind ip 127.0.0.1
       bind port %2$d
       rtp bind-ip 127.0.0.1
       no rtp ip-probing
       rtp port-range %3$d %4$d
       number endpoints 64
       force-realloc 0
      """;

  private final InetSocketAddress address = FreePorts.loopback(FreePorts.next());
  private final Inbox<Response> responses = new Inbox<>();
  private final Path log;
  private final ProcessBuilder launcher;
  private final TestSocket socket;
  private Process process;
  private int lastTransaction;

  /** Starts it, with its files in that folder, and waits until it answers. */
  public OsmoMgw(Path folder) throws IOException {
    // Its VTY and CTRL ports are fixed, so each instance gets a loopback address of its own.
    ThreadLocalRandom random = ThreadLocalRandom.current();
    String own =
        "127.%d.%d.%d"
            .formatted(random.nextInt(1, 255), random.nextInt(255), random.nextInt(1, 255));
    int firstPort = FreePorts.range(RTP_PORTS);
    Path file = folder.resolve("osmo-mgw.cfg");
    Files.writeString(
        file,
        CONFIGURATION.formatted(own, address.getPort(), firstPort, firstPort + RTP_PORTS - 1));
    log = folder.resolve("osmo-mgw.log");
    launcher =
        new ProcessBuilder("osmo-mgw", "-c", file.toString())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
    process = launcher.start();
    socket = new TestSocket("osmo-mgw-client", TestSocket.ANY_LOOPBACK_PORT, PacketTap.NONE);
    socket.listen((source, datagram) -> receive(datagram));
    awaitStart();
  }

  /** Ends it as a crash would. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  /** Stops it or lets it go on, as a starved machine would. */
  public void pause(boolean paused) throws IOException {
    new ProcessBuilder("kill", paused ? "-STOP" : "-CONT", Long.toString(process.pid()))
        .start()
        .onExit()
        .join();
  }

  /** Starts it again at the same address. It sends no RSIP. */
  public void restart() throws IOException {
    kill();
    process = launcher.start();
    awaitStart();
  }

  /** Where it takes MGCP. */
  public InetSocketAddress address() {
    return address;
  }

  /**
   * Makes the second connection of an endpoint that the call agent under test has a call on.
   *
   * @return where {@code far} is to send its RTP
   */
  public InetSocketAddress bridge(String endpoint, InetSocketAddress far, Codec codec)
      throws IOException, SdpException {
    Media remote = Media.audio(far.getAddress().getHostAddress(), far.getPort(), List.of(codec));
    Response response =
        demand(
            onAnyCall("CRCX", endpoint)
                .with(MgcpMessage.LOCAL_OPTIONS, "p:20, a:" + codec.name())
                .with(MgcpMessage.MODE, "sendrecv")
                .withSdp(Sdp.of(remote).text()));
    if (!response.isSuccess()) {
      throw new IOException("osmo-mgw refused the bridge: " + response + "\n" + log());
    }
    Media local = Sdp.parse(response.sdp()).audio().orElseThrow();
    return new InetSocketAddress(InetAddress.getByName(local.address()), local.port());
  }

  /**
   * Deletes all connections of an endpoint, as is needed after {@link #bridge} before its next
   * call.
   *
   * @return whether there were any
   */
  public boolean clear(String endpoint) throws IOException {
    return demand(Command.of("DLCX", endpoint)).isSuccess();
  }

  public String log() throws IOException {
    return Files.readString(log);
  }

  @Override
  public void close() {
    socket.close();
    kill();
  }

  /** Both connections of an endpoint must have one call id, unless this extension is given. */
  private static Command onAnyCall(String verb, String endpoint) {
    return Command.of(verb, endpoint).with(MgcpMessage.CALL_ID, "1").with("X-Osmo-IGN", "C");
  }

  private void awaitStart() throws IOException {
    for (int attempt = 0; attempt < 200 && process.isAlive(); attempt++) {
      if (ask(Command.of("AUEP", "rtpbridge/1@mgw"), Duration.ofMillis(100)).isPresent()) {
        return;
      }
    }
    close();
    throw new IOException("osmo-mgw did not start:\n" + log());
  }

  private Response demand(Command command) throws IOException {
    return ask(command, Inbox.PATIENCE)
        .orElseThrow(() -> new IOException("osmo-mgw did not answer " + command.verb()));
  }

  private Optional<Response> ask(Command command, Duration wait) {
    int id = ++lastTransaction;
    socket.send(address, command.numbered(id).text().getBytes(US_ASCII));
    Optional<Response> next = responses.poll(wait);
    while (next.isPresent() && next.get().transaction() != id) {
      next = responses.poll(wait);
    }
    return next;
  }

  private void receive(byte[] datagram) {
    if (MgcpParser.parse(datagram).get(0) instanceof Response response) {
      responses.add(response);
    }
  }
}
