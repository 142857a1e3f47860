package org.isupgw.e2e;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.lab.FreePorts.loopback;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.regex.Pattern;
import org.isupgw.capture.CaptureWriter;
import org.isupgw.lab.Await;
import org.isupgw.lab.phone.SipMessage;

/**
 * SIPp that stops at each cue of its script, so that a test can look at the other side meanwhile.
 * It passes over what it does not expect, such as repetitions on a slow machine; {@link #ends}
 * checks all that it got.
 */
final class CuedSipp implements AutoCloseable {
  private static final Pattern RECEIVED =
      Pattern.compile("message received \\[(\\d+)] bytes :\n\n");

  private final Path folder;
  private final int port;
  private final Program program;
  private int cues;

  CuedSipp(Path parent, SippScript script, int port, int remotePort) throws IOException {
    this.port = port;
    folder = Files.createTempDirectory(parent, "sipp");
    String options =
        "-timeout 180 -default_behaviors none -trace_msg -message_file messages -trace_logs -log_file cues";
    program = Sipp.start(folder, script.xml(), port, remotePort, options.split(" "));
    program.listensOnUdp(port);
  }

  /** Returns when it has done all steps up to its next cue. */
  CuedSipp waits() {
    Await.until(() -> read("cues").lines().count() > cues, () -> stuckBefore("cue " + (cues + 1)));
    return this;
  }

  CuedSipp goesOn() throws IOException {
    waits();
    cues++;
    byte[] cue =
        "CUE sip:%d SIP/2.0\r\nTo: <sip:sipp>\r\nCall-ID: %s\r\nCSeq: 1 CUE\r\nContent-Length: 0\r\n\r\n"
            .formatted(cues, received().get(0).callId())
            .getBytes(ISO_8859_1);
    try (DatagramSocket socket = new DatagramSocket(loopback(0))) {
      socket.send(new DatagramPacket(cue, cue.length, loopback(port)));
    }
    return this;
  }

  /** What has come so far, without cues, repetitions and 100. */
  List<SipMessage> received() {
    String log = read("messages");
    return RECEIVED
        .matcher(log)
        .results()
        .filter(head -> head.end() + Integer.parseInt(head.group(1)) <= log.length())
        .map(head -> log.substring(head.end(), head.end() + Integer.parseInt(head.group(1))))
        .distinct()
        .map(text -> SipMessage.parse(text.getBytes(ISO_8859_1)).orElseThrow())
        .filter(message -> message.status() != 100 && !message.method().equals("CUE"))
        .toList();
  }

  /** Such as "PRACK", or "200 UPDATE". */
  List<String> names() {
    return received().stream().map(CuedSipp::name).toList();
  }

  SipMessage last(String name) {
    assertThat(names()).contains(name);
    return received().get(names().lastIndexOf(name));
  }

  /** Waits for the end of its script, and has tshark read all that it got. */
  void ends() throws Exception {
    Await.until(() -> ProcessHandle.of(program.pid()).isEmpty(), () -> stuckBefore("its end"));
    program.endsWith(0);
    Path file = folder.resolve("received.pcap");
    CaptureWriter.Flow flow = new CaptureWriter.Flow(loopback(5060), loopback(5060));
    try (CaptureWriter capture = CaptureWriter.create(file)) {
      for (SipMessage message : received()) {
        capture.udp(Instant.now(), flow, message.octets());
      }
    }
    String sound = "sip && !_ws.malformed && !(_ws.expert.severity >= warning)";
    assertThat(new Tshark(folder, file, List.of()).fields(sound, "frame.number"))
        .as("the messages that tshark finds sound, of %s", names())
        .hasSameSizeAs(received());
  }

  @Override
  public void close() {
    program.close();
  }

  private String stuckBefore(String step) {
    return "SIPp did not get to %s. It has had %s; see %s".formatted(step, names(), folder);
  }

  private static String name(SipMessage message) {
    return message.isRequest() ? message.method() : message.status() + " " + message.method();
  }

  private String read(String name) {
    try {
      Path file = folder.resolve(name);
      return Files.exists(file) ? Files.readString(file, ISO_8859_1) : "";
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
