package org.isupgw.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.isupgw.lab.FreePorts;
import org.isupgw.lab.Inbox;
import org.isupgw.lab.media.Tone;
import org.isupgw.media.G711;

/**
 * The softphone baresip on loopback, driven through its module ctrl_tcp. It has no sound card: it
 * says one tone, and writes what it hears to a file.
 */
final class Baresip implements AutoCloseable {
  /** Where it is installed. */
  private static final Path PREFIX = Path.of(System.getProperty("baresip", "/usr"));

  static final int VOICE = 1100;
  static final int LEVEL = -10;

  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int RTP_PORTS = 20;

  private final Path folder;
  private final Program program;
  private final Socket control;
  private final Inbox<JsonNode> events = new Inbox<>();
  private final Inbox<JsonNode> responses = new Inbox<>();

  /**
   * @param port for SIP; it takes the next one too
   * @param parameters of its account, such as ";dtmfmode=info"
   */
  Baresip(Path parent, int port, String number, String parameters) throws Exception {
    folder = Files.createTempDirectory(parent, "baresip");
    int controlPort = FreePorts.next();
    Files.writeString(folder.resolve("config"), configuration(port, controlPort));
    Files.writeString(
        folder.resolve("accounts"),
        "<sip:%s@127.0.0.1>;regint=0%s\n".formatted(number, parameters));
    writeVoice();
    Files.writeString(folder.resolve("loopback.c"), Site.resource("loopback.c"));
    Program.linesOf(folder, List.of("cc", "-shared", "-fPIC", "-o", "loopback.so", "loopback.c"));
    String baresip = PREFIX.resolve("bin/baresip").toString();
    program =
        Program.start(
            folder, List.of("env", "LD_PRELOAD=./loopback.so", baresip, "-4", "-s", "-f", "."));
    program.prints("baresip is ready");
    control = new Socket(InetAddress.getLoopbackAddress(), controlPort);
    TcpRelay.inBackground(this::listen);
    does("callstat");
  }

  /** Version 1.0 takes keys in INFO, but has no means to send them so. */
  boolean canSendKeysInInfo() {
    return !output().contains("baresip v1.0.");
  }

  void does(String command) throws IOException {
    does(command, "");
  }

  void does(String command, String argument) throws IOException {
    String json = JSON.writeValueAsString(Map.of("command", command, "params", argument));
    control.getOutputStream().write((json.length() + ":" + json + ",").getBytes(UTF_8));
    // The caller checks the effect. Version 1.1 reports an error for a resume that has worked.
    responses.take("baresip is to " + command, Inbox.PATIENCE);
  }

  /** The next event of this type. Those before it are dropped. */
  JsonNode reports(String type) {
    while (true) {
      JsonNode event = events.take("baresip is to report " + type, Inbox.PATIENCE);
      if (event.path("type").asText().equals(type)) {
        return event;
      }
      assertThat(event.path("type").asText()).as("%s", event).isNotEqualTo("CALL_CLOSED");
    }
  }

  /** The last 300 ms that it has decoded. */
  Tone heard() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      Optional<Path> newest =
          files.filter(file -> file.toString().endsWith("-dec.wav")).max(Comparator.naturalOrder());
      byte[] octets = newest.isEmpty() ? new byte[0] : Files.readAllBytes(newest.get());
      ShortBuffer all = ByteBuffer.wrap(octets).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer();
      short[] last = new short[2400];
      if (all.limit() < last.length) {
        return Tone.NOTHING;
      }
      all.get(all.limit() - last.length, last);
      return Tone.measure(last);
    }
  }

  /** Its log, with every SIP message. */
  String output() {
    return program.output();
  }

  @Override
  public void close() throws IOException {
    program.close();
    control.close();
  }

  /** Five minutes of it, since baresip hangs up at the end of the file. */
  private void writeVoice() throws IOException {
    byte[] period = Tone.sine(G711.A_LAW, VOICE, LEVEL);
    int samples = 300 * 8000;
    ByteBuffer pcm = ByteBuffer.allocate(2 * samples).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < samples; i++) {
      pcm.putShort(G711.A_LAW.decode(period[i % period.length]));
    }
    AudioFormat format = new AudioFormat(8000, 16, 1, true, false);
    AudioSystem.write(
        new AudioInputStream(new ByteArrayInputStream(pcm.array()), format, samples),
        AudioFileFormat.Type.WAVE,
        folder.resolve("voice.wav").toFile());
  }

  /** Each message is a netstring. */
  private void listen() {
    try {
      InputStream in = new BufferedInputStream(control.getInputStream());
      int length = 0;
      for (int octet = in.read(); octet >= 0; octet = in.read()) {
        if (octet == ':') {
          JsonNode message = JSON.readTree(in.readNBytes(length));
          (message.has("response") ? responses : events).add(message);
          length = 0;
        } else if (octet != ',') {
          length = 10 * length + octet - '0';
        }
      }
    } catch (IOException closed) {
      // It has ended.
    }
  }

  /** It is given no name to look up, and its name server is a port of ours that nothing uses. */
  private static String configuration(int port, int controlPort) {
    int rtp = FreePorts.range(RTP_PORTS);
    return """
    module_path %s
    net_interface 127.0.0.1
    sip_listen 127.0.0.1:%d
    ctrl_tcp_listen 127.0.0.1:%d
    dns_server 127.0.0.1:%d
    rtp_ports %d-%d
    audio_source aufile,voice.wav
    audio_player aubridge,nowhere
    snd_path .
    audio_alert none,none
    module g711.so
    module aufile.so
    module aubridge.so
    module sndfile.so
    module_tmp account.so
    module_app menu.so
    module_app ctrl_tcp.so
    """
        .formatted(
            PREFIX.resolve("lib/baresip/modules"),
            port,
            controlPort,
            FreePorts.next(),
            rtp,
            rtp + RTP_PORTS - 2);
  }
}
